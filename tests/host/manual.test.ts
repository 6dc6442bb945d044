/**
 * The manual's commands run as written. Its Python and COLMAP run in `tests/interop`, and its
 * JavaScript in `tests/package`.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { serverClient } from "../support/api-client.ts";
import { commandsOf, EXAMPLES, PAGES, readersFolder, ROOT, textOfPage } from "../support/manual.ts";

const isOurs = (line: string) => /(^|\| xargs .*)pairfit /.test(line);
const serves = (line: string) =>
  !/pairfit (fit|match|convert|eval|compare|audit|batch|clip) /.test(line);

test.each(PAGES.filter((page) => commandsOf(page).some(isOurs)))(
  "the commands of %s run, in their order",
  async (page) => {
    const { at, options, shell } = await readersFolder();
    for (const line of commandsOf(page).filter(isOurs)) {
      if (serves(line)) {
        const server = spawn("bash", ["-c", `exec ${line}`], options);
        try {
          const [url] = await once(createInterface(server.stdout), "line");
          expect((await serverClient(new URL(url)).call("start", {})).demos, line).not.toEqual([]);
        } finally {
          server.kill();
          await once(server, "exit");
        }
      } else {
        const { stdout } = await shell(line);
        const output = /(?:-o|>|convert \S+) (\S+)/.exec(line)?.[1];
        expect(output ? statSync(at(output)).size : stdout.length, line).toBeGreaterThan(0);
      }
    }
  },
);

test("the manual has no example that no test runs, but for the package's own scripts", () => {
  const runElsewhere = ({ page, language }) =>
    language === "python" || (language === "js" && page === "docs/library.md");
  expect(EXAMPLES.filter((it) => it.language !== "sh" && !runElsewhere(it))).toEqual([]);
  const others = PAGES.flatMap(commandsOf).filter((line) => !isOurs(line));
  expect(others.filter((line) => !/^(colmap|npm (start|test)) /.test(line))).toEqual([]);

  const scripts = PAGES.flatMap((page) => [...textOfPage(page).matchAll(/npm run ([\w:]+)/g)]);
  expect(Object.keys(manifest.scripts)).toEqual(
    expect.arrayContaining(scripts.map(([, name]) => name)),
  );
});

test("the manual's links and the source paths that it names lead somewhere", () => {
  const anchorsOf = (page: string) =>
    [...textOfPage(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) => {
    const text = textOfPage(page);
    const links = [...text.matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].filter(
      ([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      },
    );
    const paths = [
      ...text.matchAll(/`((?:core|host|renderer|electron|scripts|tests)\/[\w./-]+)`/g),
    ];
    const missing = paths.filter(([, path]) => !existsSync(join(ROOT, path)));
    return [...links, ...missing].map(([found]) => `${page}: ${found}`);
  });
  expect(broken).toEqual([]);
});
