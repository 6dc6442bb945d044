/** The window's side of `host/server/contract.ts`. A failure is thrown with the host's message. */
import type { Region } from "../../core/image.ts";
import { InputError } from "../../core/input-error.ts";
import type { Control } from "../../core/progress.ts";
import { decodeWire, encodeWire } from "../../core/wire.ts";
import type { Calls, ChosenFile, Failure, JobEvent } from "../../host/server/contract.ts";
import type { Jobs } from "../../host/server/jobs.ts";
import { connection } from "./connection.svelte.ts";

const UNREACHABLE = "Pairfit's server does not answer. Check that it is still running.";

const RESTARTED =
  "Pairfit's server was restarted. Keep this tab, open the address that it printed in another, " +
  "and come back.";

/** For a short job that nobody waits for. Cancelling it would end its worker, and drop its caches. */
export const TO_THE_END = new AbortController().signal;

export interface JobControl extends Control {
  readonly signal: AbortSignal;
}

export async function call<Name extends keyof Calls>(
  name: Name,
  input: Calls[Name]["input"],
): Promise<Calls[Name]["output"]> {
  const response = await post(name, encodeWire(input));
  return decodeWire(await response.text()) as Calls[Name]["output"];
}

/** If `signal` is aborted, the host ends the job and this throws the signal's reason. */
export async function runJob<Name extends keyof Jobs>(
  name: Name,
  input: Jobs[Name]["input"],
  { signal, onProgress }: Control,
): Promise<Jobs[Name]["output"]> {
  const job = crypto.randomUUID();
  const cancel = (): void => void call("cancel", { job }).catch(() => {});
  signal?.addEventListener("abort", cancel);
  try {
    const response = await post(`jobs/${name}`, encodeWire({ job, input }), signal);
    for await (const line of linesOf(response, signal)) {
      signal?.throwIfAborted();
      const event = decodeWire(line) as JobEvent<Jobs[Name]["output"]>;
      if (event.kind === "progress") onProgress?.(event);
      if (event.kind === "failed") throw new InputError(event.message);
      if (event.kind === "done") return event.output;
    }
    return loseServer(signal);
  } finally {
    signal?.removeEventListener("abort", cancel);
  }
}

export async function upload(file: File): Promise<ChosenFile> {
  const response = await post(`upload?${new URLSearchParams({ name: file.name })}`, file);
  return decodeWire(await response.text()) as ChosenFile;
}

/** Gives a `newClip` one of its frames. */
export async function addFrame(
  draft: string,
  name: string,
  frame: Blob,
  signal: AbortSignal,
): Promise<void> {
  await post(`frames/${draft}?${new URLSearchParams({ name })}`, frame, signal);
}

/** `size` is that of the whole file. */
export async function readVideo(
  id: string,
  start: number,
  end: number,
): Promise<{ bytes: Uint8Array; size: number }> {
  const response = await request(`videos/${id}?start=${start}&end=${end}`, {});
  const bytes = new Uint8Array(await response.arrayBuffer());
  return { bytes, size: Number(response.headers.get("X-File-Size")) };
}

/** In pixels. Of a larger photo, the part in sight is fetched in full when it is zoomed to. */
export const OVERVIEW_SIDE = 3200;

export function photoUrl(sha256: string, longestSide: number, region?: Region): string {
  const part = region && `&region=${[region.left, region.top, region.width, region.height]}`;
  return `/api/photos/${sha256}?size=${longestSide}${part ?? ""}`;
}

/** `stamp` keeps the browser from showing the picture of files that have changed. */
export function thumbnailUrl(id: string, stamp = ""): string {
  return `/api/thumbnails/${encodeURIComponent(id)}?${stamp}`;
}

function post(route: string, body: BodyInit, signal?: AbortSignal): Promise<Response> {
  return request(route, { method: "POST", body, signal });
}

async function request(
  route: string,
  init: RequestInit & { signal?: AbortSignal },
): Promise<Response> {
  const response = await fetch(`/api/${route}`, init).catch((cause: unknown) =>
    loseServer(init.signal, cause),
  );
  connection.record(response);
  if (response.ok) return response;
  if (response.status === 401) throw new InputError(RESTARTED);
  throw new InputError(((await response.json()) as Failure).message);
}

/** For a request that broke off, unless we cancelled it. */
function loseServer(signal?: AbortSignal, cause?: unknown): never {
  signal?.throwIfAborted();
  connection.record(null);
  throw new InputError(UNREACHABLE, { cause });
}

async function* linesOf({ body }: Response, signal?: AbortSignal): AsyncGenerator<string> {
  if (!body) return;
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (;;) {
    const chunk = await reader.read().catch((cause: unknown) => loseServer(signal, cause));
    if (chunk.done) return;
    const lines = chunk.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
}
