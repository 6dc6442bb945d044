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

function forbid(layer, patterns) {
  return {
    files: [`${layer}/**`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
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
  // CI neither runs the benchmarks nor checks their types.
  {
    files: ["tests/bench/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { "no-undef": "error" },
  },
  forbid("core", [...OUTSIDE_CORE, FITTER_INSIDES]),
  forbid("core/hf", OUTSIDE_CORE),
  forbid("host", [ELECTRON, folder("electron"), folder("renderer"), FITTER_INSIDES]),
  forbid("electron", [folder("renderer"), FITTER_INSIDES]),
  forbid("renderer", [...OUTSIDE_PAGE, FITTER_INSIDES]),
  // It shows the fitter's stages, and quotes their constants.
  forbid("renderer/explain", OUTSIDE_PAGE),
);
