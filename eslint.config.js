import js from "@eslint/js";
import svelte from "eslint-plugin-svelte";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import ts from "typescript-eslint";

const ONE_WAY = "Imports point one way: electron → host → core ← renderer.";
const NODE = { regex: `^(node:.*|${builtinModules.join("|")})$`, message: ONE_WAY };
const ELECTRON = { regex: "^electron(/|$)", message: ONE_WAY };
const folder = (name) => ({ regex: `^(\\.\\./)+${name}/`, message: ONE_WAY });
const OUTSIDE_CORE = [NODE, ELECTRON, folder("host"), folder("electron"), folder("renderer")];
const OUTSIDE_PAGE = [
  NODE,
  ELECTRON,
  folder("electron"),
  { ...folder("host"), allowTypeImports: true },
];
const FITTER_INSIDES = {
  regex: "(^|/)hf/(default|paper)/",
  message: "Outside core/hf, use the fitter through the files that lie directly in core/hf.",
};

/** Each layer's folders from the bottom up, and what the whole layer may not import. */
const LAYERS = {
  core: [
    "kernels geometry synthetic hf matching project masks motion clip formats pipeline",
    OUTSIDE_CORE,
  ],
  host: ["images storage workers library server cli", [ELECTRON, folder("(electron|renderer)")]],
  renderer: [
    "api state controls tools stage dialogs explain operations actions space panels table timeline start frame",
    OUTSIDE_PAGE,
  ],
};

/** The stage viewer shows the fitter's stages, and quotes their constants. */
const MAY_SEE_FITTER = ["core/hf", "renderer/explain"];

function forbid(files, patterns) {
  return {
    files: [files],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

function layerRules(layer, [order, outside]) {
  const folders = order.split(" ");
  const message = `No folder of ${layer} imports one after it: ${folders.join(", ")}.`;
  const anyFolder = { regex: `^\\./(${folders.join("|")})/`, message };
  return [
    forbid(`${layer}/**`, [...outside, FITTER_INSIDES]),
    // The files in a layer's root lie below its folders, but for its entry points.
    {
      ...forbid(`${layer}/*.ts`, [...outside, anyFolder]),
      ignores: ["core/index.ts", "host/cli.ts", "renderer/main.ts"],
    },
    ...folders.slice(0, -1).map((name, at) => {
      const above = { ...folder(`(${folders.slice(at + 1).join("|")})`), message };
      const fitter = MAY_SEE_FITTER.includes(`${layer}/${name}`) ? [] : [FITTER_INSIDES];
      return forbid(`${layer}/${name}/**`, [...outside, ...fitter, above]);
    }),
  ];
}

export default defineConfig(
  globalIgnores(["dist", "release", "core/kernels/compiled", "test-results", "playwright-report"]),
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { rules: { eqeqeq: "error" } },
  {
    files: ["**/*.svelte", "**/*.svelte.ts"],
    languageOptions: { parserOptions: { parser: ts.parser }, globals: globals.browser },
  },
  { files: ["**/*.{js,mjs,cjs}"], languageOptions: { globals: globals.node } },
  {
    files: ["{core,host,electron,renderer,scripts}/**/*.{ts,svelte}"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  { files: ["tests/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  {
    files: ["tests/browser/*.spec.ts"],
    rules: {
      "no-restricted-properties": [
        "error",
        { property: "route", message: "A request can overtake it. Use app.intercept." },
      ],
    },
  },
  // CI neither runs the benchmarks nor checks their types.
  {
    files: ["tests/bench/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { "no-undef": "error" },
  },
  Object.entries(LAYERS).flatMap(([layer, rules]) => layerRules(layer, rules)),
  forbid("electron/**", [folder("renderer"), FITTER_INSIDES]),
);
