import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPair } from "../../core/formats/formats.ts";
import { NO_FOCAL } from "../../core/formats/refusals.ts";
import { withoutFlags } from "../../renderer/without-flags.ts";

const ROOT = join(import.meta.dirname, "../..");
const FLAG = /(^|[\s"`])--[a-z]{2}/;

/** What they say never reaches a page. */
const NOT_SHOWN = /^host.(cli|library|server.serve\.ts|workers.v8-flags)/;

test("no message in the sources keeps a flag", async () => {
  const messages = [];
  for (const layer of ["core", "host"]) {
    for (const name of await readdir(join(ROOT, layer), { recursive: true })) {
      const path = join(layer, name);
      if (!name.endsWith(".ts") || NOT_SHOWN.test(path)) continue;
      const code = (await readFile(join(ROOT, path), "utf8"))
        .replace(/^\s*(\/\*[^]*?\*\/|\/\/.*)/gm, "")
        .replace(/["`] \+\s+["`]/g, "");
      const texts = code.match(/"[^"\n]*"|`[^`]*`/g) ?? [];
      messages.push(...texts.map((text) => text.slice(1, -1).replaceAll("\\n", "\n")));
    }
  }
  const flagged = messages.filter((message) => FLAG.test(message));
  expect(flagged.length).toBeGreaterThan(40);
  expect(flagged.map(withoutFlags).filter((message) => FLAG.test(message))).toEqual([]);
});

test("a message names the field in place of the flag, and a file keeps its name", async () => {
  const bytes = Buffer.from("a,b,c,d,e,f,g\n" + "1,2,3,4,5,6,7\n".repeat(9));
  const { message } = await readPair({ name: "--columns.csv", bytes }).catch((error) => error);
  expect(message).toContain("with --columns,");
  expect(withoutFlags(message)).toMatch(/^--columns\.csv: .* Name each column under “Columns”,/);
  expect(withoutFlags(NO_FOCAL)).toMatch(/Type it into the sidebar\.$/);
});
