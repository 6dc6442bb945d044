import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { BUILD_STAMP, fingerprint, isBuilt } from "../../scripts/setup/freshness.mjs";
import { needsInstall } from "../../scripts/setup/install.mjs";
import { findChromium } from "../support/chromium.ts";

let root: string;
beforeEach(() => void (root = mkdtempSync(join(tmpdir(), "pairfit-setup-"))));
afterEach(() => rmSync(root, { recursive: true }));

function write(path: string, text = "") {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
  return join(root, path);
}

function writeLock(path: string, version: string, more = {}) {
  write(path, JSON.stringify({ packages: { "node_modules/a": { version }, ...more } }));
}

test("packages are installed when they are missing, half there or out of date", () => {
  const forMacOnly = { "node_modules/fsevents": { version: "2", optional: true } };
  writeLock("package-lock.json", "2", { "": { version: "0.1.0" }, ...forMacOnly });
  expect(needsInstall(root)).toBe(true);
  write("node_modules/a/index.js");
  expect(needsInstall(root)).toBe(true);
  writeLock("node_modules/.package-lock.json", "1");
  expect(needsInstall(root)).toBe(true);
  writeLock("node_modules/.package-lock.json", "2");
  expect(needsInstall(root)).toBe(false);
});

test("a linked node_modules is left alone", () => {
  symlinkSync(dirname(write("shared/a.js")), join(root, "node_modules"), "junction");
  expect(needsInstall(root)).toBe(false);
});

test.each([
  { change: "an edit", act: () => write("core/a.ts", "2"), stays: false },
  { change: "a new file", act: () => write("renderer/deep/b.svelte"), stays: false },
  { change: "a deletion", act: () => rmSync(join(root, "core/a.ts")), stays: false },
  { change: "other packages", act: () => write("package-lock.json"), stays: false },
  { change: "a compiled kernel", act: () => write("core/kernels/compiled/a.ts"), stays: true },
  { change: "a test", act: () => write("tests/a.ts"), stays: true },
])("after $change, the build stays fresh: $stays", ({ act, stays }) => {
  write("core/a.ts", "1");
  expect(isBuilt(root)).toBe(false);
  write(BUILD_STAMP, fingerprint(root));
  act();
  expect(isBuilt(root)).toBe(stays);
});

test("Chromium comes from the setting before the PATH", () => {
  const [chosen, onPath] = [write("mine"), write("bin/chromium-browser")];
  const PATH = dirname(onPath);
  expect(findChromium({ PATH })).toBe(onPath);
  expect(findChromium({ PATH, PAIRFIT_CHROMIUM: chosen })).toBe(chosen);
  expect(() => findChromium({ PAIRFIT_CHROMIUM: `${chosen}2` })).toThrow("does not exist");
});
