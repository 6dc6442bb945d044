import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { InputError } from "../../core/input-error.ts";
import { sourceAt } from "../../host/storage/files/source.ts";
import { WorkerPool } from "../../host/workers/pool.ts";

function poolOf(size, script = join(import.meta.dirname, "fixtures/unruly-worker.js")) {
  const pool = new WorkerPool(size, script);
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

test.each(["exit", "throw"])(
  "a thread that dies by %s fails its task alone, and is replaced",
  async (how) => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const pool = poolOf(1);
    const first = await pool.run("id");
    const [dying, next] = await Promise.allSettled([pool.run(how), pool.run("id")]);
    expect(dying.reason.message).toMatch(/stopped unexpectedly.*Nothing was lost/);
    expect(next.value).toBeGreaterThan(first);
  },
);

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
