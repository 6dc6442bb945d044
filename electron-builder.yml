appId: org.pairfit.Pairfit
copyright: © The Pairfit authors
icon: dist/icon.png
directories:
  buildResources: resources
  output: release
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
publish: null
extraMetadata:
  # Pairfit has none, and the deb's target refuses only an absent one. The GitHub workflow puts its repository's here.
  homepage: ""
toolsets:
  # Its runtime is static. The default one needs libfuse2, which Ubuntu no longer installs.
  appimage: "1.0.3"
# There is no native addon.
npmRebuild: false

# The packages in `dependencies` are added to these. What they hold for other platforms is left out.
files:
  - LICENSE
  - dist/**
  - "!dist/{.fingerprint,library}"
  - "!node_modules/@cornerstonejs/codec-libjpeg-turbo-8bit/dist/!(libjpegturbowasm_decode.*)"
  - "!node_modules/@fontsource-variable/inter/files/!(inter-latin-wght-normal.woff2)"
  - "!node_modules/fontkit/dist/browser"
  - "!node_modules/h5wasm/{src,dist/iife,dist/node}"
  - "!node_modules/libheif-js/{libheif,libheif-wasm/*.mjs,libheif-wasm/*.wasm}"
  - "!node_modules/sql.js/dist/!(sql-wasm.js|sql-wasm.wasm)"
  - "!node_modules/wasm-vips/lib/vips-jxl.wasm"

# Only the shell stays in the asar. Worker threads load the host and its WebAssembly from real
# files, and the LGPL libraries must stay replaceable.
asarUnpack:
  - dist/**
  - "!dist/electron/**"
  - node_modules/**

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  # Setting fuses breaks the binary's signature, and Apple silicon runs nothing without one.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: pairfit
    name: Pairfit project
    description: Pairfit project
    mimeType: application/x-pairfit
    rank: Owner

linux:
  target: [AppImage, deb]
  category: Graphics;Science
  synopsis: Label the planes and moving objects in a pair of photos
  maintainer: The Pairfit authors
  syncDesktopName: true

mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.photography

win:
  target: nsis
nsis:
  oneClick: false
  # The file association needs it.
  perMachine: true
