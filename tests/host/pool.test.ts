import { execFile } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build } from "rolldown";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { InputError } from "../../core/input-error.ts";
import { sourceAt } from "../../host/storage/files/disk.ts";
import { WorkerPool } from "../../host/workers/pool.ts";

let built: string;

beforeAll(async () => {
  built = await mkdtemp(join(tmpdir(), "pairfit-pool-"));
  await build({
    input: ["fixtures/unruly-worker.js", "../../host/workers/pool.ts"].map((path) =>
      join(import.meta.dirname, path),
    ),
    platform: "node",
    output: { dir: built, entryFileNames: "[name].mjs", chunkFileNames: "shared-[hash].mjs" },
  });
  return () => rm(built, { recursive: true });
});

function poolOf(size) {
  const pool = new WorkerPool(size, join(built, "unruly-worker.mjs"));
  onTestFinished(() => pool.close());
  return pool;
}

/** Runs a task, and cancels it as soon as the thread has begun it. */
function cancelWhenBegun(pool, task) {
  const controller = new AbortController();
  return pool.run(task, null, { signal: controller.signal, onProgress: () => controller.abort() });
}

test("work beyond the pool's size waits for one of its threads", async () => {
  const pool = poolOf(2);
  const threads = await Promise.all(Array.from({ length: 6 }, () => pool.run("id")));
  expect(new Set(threads).size).toBe(2);
});

test.each([
  ["exit", InputError, /stopped unexpectedly.*Nothing was lost/],
  ["exhaust", InputError, /stopped unexpectedly.*Nothing was lost/],
  ["throw", RangeError, /^A bug$/],
])("a thread that dies by %s fails its task alone, and is replaced", async (how, type, message) => {
  const pool = poolOf(1);
  const first = await pool.run("id");
  const [dying, next] = await Promise.allSettled([pool.run(how), pool.run("id")]);
  expect(dying.reason).toBeInstanceOf(type);
  expect(dying.reason.message).toMatch(message);
  expect(next.value).toBeGreaterThan(first);
});

test("progress arrives before the result", async () => {
  const stages = [];
  await poolOf(1).run("id", null, { onProgress: ({ stage }) => stages.push(stage) });
  expect(stages).toEqual(["id"]);
});

test("closing aborts the running task, the queued ones and any later one", async () => {
  const pool = poolOf(1);
  const results = await Promise.allSettled([
    pool.run("hang", null, { onProgress: () => void pool.close() }),
    pool.run("id"),
  ]);
  expect(results).toMatchObject(Array(2).fill({ reason: { name: "AbortError" } }));
  await expect(pool.run("id")).rejects.toMatchObject({ name: "AbortError" });
});

test("a pool that is never closed keeps a program running only while it has work", async () => {
  const program = `
    const { WorkerPool } = await import(process.argv[1]);
    const { run } = new WorkerPool(2, process.argv[2]);
    await run("id");
    await new Promise((resolve) => setTimeout(resolve));
    await Promise.allSettled([run("throw"), run("id"), run("id")]);
    const stop = new AbortController();
    const control = { signal: stop.signal, onProgress: () => stop.abort() };
    await Promise.allSettled([run("hang", null, control), run("id")]);
    console.log("done");`;
  const paths = [pathToFileURL(join(built, "pool.mjs")).href, join(built, "unruly-worker.mjs")];
  const args = ["--input-type=module", "-e", program, ...paths];
  expect((await promisify(execFile)(process.execPath, args)).stdout).toBe("done\n");
});

test("a cancel does not wait for a thread that never looks up", async () => {
  const pool = poolOf(1);
  const first = await pool.run("id");
  await expect(cancelWhenBegun(pool, "hang")).rejects.toMatchObject({ name: "AbortError" });
  expect(await pool.run("id")).toBeGreaterThan(first);
});

test("a thread that heeds a cancel stays warm", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const pool = poolOf(1);
  const first = await pool.run("id");
  await expect(cancelWhenBegun(pool, "heed")).rejects.toMatchObject({ name: "AbortError" });
  expect(await pool.run("id")).toBe(first);
});

test("a task that is cancelled while it waits never runs", async () => {
  const pool = poolOf(1);
  const controller = new AbortController();
  const running = pool.run("id");
  const waiting = pool.run("exit", null, { signal: controller.signal });
  controller.abort();
  await expect(waiting).rejects.toMatchObject({ name: "AbortError" });
  expect(await pool.run("id")).toBe(await running);
});

test("bad input is still an InputError after it has crossed between threads", async () => {
  const pool = new WorkerPool(1);
  onTestFinished(() => pool.close());
  const failure = await pool
    .run("loadData", { source: sourceAt("absent.csv") })
    .catch((error) => error);
  expect(failure).toBeInstanceOf(InputError);
  expect(failure.message).toMatch(/absent\.csv could not be read: there is no such file/);
});
