/** Packs the app around a stand-in for Electron's binary. It proves the contents, not a launch. */
import { extractAll } from "@electron/asar";
import { FuseV1Options, getCurrentFuseWire } from "@electron/fuses";
import { build } from "esbuild";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { withVips, type Vips } from "../../host/images/vips.ts";
import manifest from "../../package.json" with { type: "json" };
import { writeCornerPhotos } from "../support/demo-photos.ts";
import { node, ROOT, scratchFolder } from "./scratch.ts";

/** As in Electron's binary: a sentinel, the wire's version and length, and each fuse's default. */
const FUSE_WIRE = "dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x0810110001";

const scratch = scratchFolder();
const packed = join(scratch, "release/linux-unpacked");
const asar = join(packed, "resources/app.asar");
const unpacked = `${asar}.unpacked`;

beforeAll(async () => {
  const standIn = join(scratch, "electron");
  mkdirSync(join(standIn, "resources"), { recursive: true });
  writeFileSync(join(standIn, "electron"), FUSE_WIRE);
  writeFileSync(join(standIn, "version"), manifest.devDependencies.electron);
  const settings = [`electronDist=${standIn}`, `directories.output=${join(scratch, "release")}`];
  const flags = ["--linux", "--x64", "--dir", ...settings.map((setting) => `-c.${setting}`)];
  await node(["node_modules/electron-builder/cli.js", ...flags], ROOT);

  // Electron's main thread sees the archive as a folder of the same name.
  extractAll(asar, `${asar}.files`);
  renameSync(asar, `${asar}.archive`);
  renameSync(`${asar}.files`, asar);
});

test("the packed app fits a photo pair, and loads every decoder, from its own files", async () => {
  const standIn = join(packed, "node_modules/electron");
  await build({
    absWorkingDir: ROOT,
    entryPoints: {
      index: "tests/electron/stand-in/electron.ts",
      drive: "tests/package/drive-packed-app.ts",
    },
    outdir: standIn,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
  });
  writeFileSync(join(standIn, "package.json"), '{ "type": "module", "exports": "./index.js" }');

  const fixtures = ["formats/v73.mat", "formats/colmap.db"];
  const others = fixtures.map((name) => join(ROOT, "tests/fixtures", name));
  const avif = join(scratch, "black.avif");
  const encode = (vips: Vips) => vips.Image.black(64, 64).writeToBuffer(".avif");
  writeFileSync(avif, await withVips(encode, "vips-heif.wasm"));
  const input = [join(asar, manifest.main), await writeCornerPhotos(scratch), [...others, avif]];
  const report = JSON.parse(
    await node([join(standIn, "drive.js"), JSON.stringify(input)], scratch),
  );
  expect(new Set(report.assetStatuses)).toEqual(new Set([200]));
  expect(report.planes).toBeGreaterThanOrEqual(4);
  expect(report.demo).toBe("corner2.png");
  expect(report.opened).toEqual(["pair", "choice", "photo"]);
  expect(report.figure).toBe("\x89PNG");
  const codec = "require('@cornerstonejs/codec-libjpeg-turbo-8bit/decodewasmjs')()";
  await node(["--eval", codec], unpacked);
  // Nothing here writes HEIC, so its decoder is only loaded.
  await node(["--eval", "require('libheif-js/wasm-bundle')"], unpacked);
});

test("the fuses are set", async () => {
  const [off, on] = Buffer.from("01");
  expect(await getCurrentFuseWire(join(packed, "pairfit"))).toMatchObject({
    [FuseV1Options.RunAsNode]: off,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: off,
    [FuseV1Options.EnableNodeCliInspectArguments]: off,
    [FuseV1Options.GrantFileProtocolExtraPrivileges]: off,
    [FuseV1Options.OnlyLoadAppFromAsar]: on,
    [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: on,
  });
});

test("the shell stays in the asar, and the LGPL libraries can be replaced", () => {
  expect(readdirSync(join(unpacked, "dist"))).not.toContain("electron");
  expect(readdirSync(join(unpacked, "node_modules")).sort()).toEqual([
    "@cornerstonejs",
    "@fontsource-variable",
    "brotli",
    "dfa",
    "fflate",
    "fontkit",
    "h5wasm",
    "libheif-js",
    "restructure",
    "sql.js",
    "unicode-properties",
    "unicode-trie",
    "wasm-vips",
  ]);
});

test("the licences name what is shipped, and no tool", () => {
  const licences = readFileSync(join(unpacked, "dist/THIRD-PARTY-LICENCES.txt"), "utf8");
  const names = [...licences.matchAll(/^=+\n(\S+) \d.*\n=+$/gm)].map(([, name]) => name);
  const bundled = ["svelte", "hono", "commander", "bidi-js"];
  expect(names).toEqual(
    expect.arrayContaining([...Object.keys(manifest.dependencies), ...bundled]),
  );
  expect(names).not.toContain("vitest");
  expect(licences).toContain("GNU LESSER GENERAL PUBLIC LICENSE");
  expect(licences).toContain("GNU GENERAL PUBLIC LICENSE");
  expect(licences).toMatch(/^tiny-skia and tiny-skia-path\n\nCopyright/m);
  const sections = licences.split(/^={80}\n/m);
  const inVips = ["libpng", "libtiff", "libwebp", "mozjpeg", "aom"];
  const inOthers = ["protobuf", "flatbuffers", "libjpeg-turbo", "libde265", "libaec", "zlib"];
  const textless = ["brotli", "dfa", "@cornerstonejs/codec-libjpeg-turbo-8bit"];
  const titles = [
    ...[...inVips, ...inOthers].map((it) => `${it}, in `),
    ...textless.map((it) => `${it} `),
  ];
  for (const title of titles) {
    const at = sections.findIndex((section) => section.startsWith(title));
    expect(at, title).toBeGreaterThan(0);
    expect(sections[at + 1], title).toMatch(/copyright/i);
  }
});

test("the deb's own check of its metadata passes with no homepage, and both kinds of Mac get an installer", async () => {
  const script = `
    const { Packager, AppInfo } = require("app-builder-lib");
    const Deb = require("app-builder-lib/out/targets/FpmTarget").default;
    const packager = new Packager({ projectDir: process.cwd() });
    packager.validateConfig().then(async () => {
      const platform = { appInfo: new AppInfo(packager, null), info: packager };
      const deb = { packager: platform, options: packager.config.linux };
      const { url } = await Deb.prototype.computeFpmMetaInfoOptions.call(deb);
      console.log(JSON.stringify({ url, ...packager.config }));
    });`;
  const output = await node(["--input-type=commonjs", "-e", script], ROOT);
  expect(JSON.parse(output.slice(output.indexOf('{"url"')))).toMatchObject({
    url: "",
    toolsets: { appimage: expect.stringMatching(/^[1-9]/) },
    mac: { target: [{ arch: ["arm64", "x64"] }] },
  });
});
