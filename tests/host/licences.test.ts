import { expect, test } from "vitest";
import { noticesOf } from "../../scripts/build/licences.ts";
import { folderWith } from "./fixtures/files.ts";

function noticesOfPackage(name: string, version: string, files: Record<string, string>) {
  const all = { "package.json": JSON.stringify({ name, version, license: "MIT" }), ...files };
  const inPackage = Object.entries(all).map(([file, text]) => [
    `node_modules/${name}/${file}`,
    text,
  ]);
  const at = folderWith(Object.fromEntries(inPackage));
  return noticesOf(inPackage.map(([file]) => at(file)));
}

test("a package that names a licence but has no text of it fails the build", () => {
  expect(() => noticesOfPackage("bare", "1.0.0", {})).toThrow(/missing.*bare\.txt/);
});

test.each([
  ["codec", "1.0.0", { "codec.wasm": "" }],
  ["codec", "1.0.0", { "index.mjs": "WebAssembly.instantiate(bytes)" }],
  ["sql.js", "99.0.0", { "sql.wasm": "" }],
])("WebAssembly of unknown content, in %s %s, fails the build", (name, version, files) => {
  expect(() => noticesOfPackage(name, version, { LICENSE: "Terms", ...files })).toThrow(
    "holds WebAssembly",
  );
});
