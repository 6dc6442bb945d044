/** Answers the API that `contract.ts` describes. */
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { LRUCache } from "lru-cache";
import * as z from "zod";
// Through `z.core`, every bundle would hold all of zod, with each of its languages.
import { toDotPath } from "zod/v4/core";
import { InputError } from "../../core/input-error.ts";
import { MAX_UNPACKED_BYTES } from "../../core/limits.ts";
import type { Control } from "../../core/progress.ts";
import { decodeWire, encodeWire } from "../../core/wire.ts";
import { tooLarge } from "../storage/files/disk.ts";
import type { Picture } from "../storage/photos/photo-file.ts";
import { lastPartOf } from "../storage/photos/photo-paths.ts";
import type { Calls, Failure, JobEvent } from "./contract.ts";
import { type Job, JOBS } from "./jobs.ts";
import { CALL_SCHEMAS, jobRequest, pictureQuery, videoQuery } from "./schemas.ts";
import { addFrame, clipFrame, clipNews, discardClip, readVideo } from "./workspace/clips.ts";
import { exportOffers } from "./workspace/exports.ts";
import { listFolder, moveEntry, recordStructures } from "./workspace/folders.ts";
import { addPhoto, open } from "./workspace/open.ts";
import { summariseEntry, thumbnailOf } from "./workspace/overview.ts";
import { start } from "./workspace/start.ts";
import type { Workspace } from "./workspace/workspace.ts";

/** The routes, without their `/api`. */
export function apiRoutes(workspace: Workspace): Hono {
  const api = new Hono();
  const running = new RunningJobs();
  const calls = callHandlers(workspace, running);

  const addCall = <Name extends keyof Calls>(name: Name): void => {
    api.post(`/${name}`, async ({ req }) => {
      const input = validated(CALL_SCHEMAS[name], await wireBodyOf(req.raw));
      return wireResponse(await calls[name](input));
    });
  };
  const addJob = (name: string, { schema, run }: Job<unknown, unknown>): void => {
    api.post(`/jobs/${name}`, async ({ req }) => {
      const request = validated(jobRequest, await wireBodyOf(req.raw));
      const input = validated(schema, request.input);
      const events = running.start(request.job, (control) => run(input, workspace, control));
      return respond(events, "application/x-ndjson");
    });
  };
  for (const name of Object.keys(calls)) addCall(name as keyof Calls);
  for (const [name, job] of Object.entries(JOBS)) addJob(name, job);

  const uploadLimit = bodyLimit({
    maxSize: MAX_UNPACKED_BYTES - 1,
    onError({ req }) {
      throw tooLarge(req.query("name") ?? "The file");
    },
  });
  const named = z.object({ name: z.string().min(1) });
  api.post("/upload", uploadLimit, async ({ req }) => {
    const { name } = validated(named, req.query());
    const bytes = new Uint8Array(await req.arrayBuffer());
    return wireResponse(await workspace.grants.addUpload({ name: lastPartOf(name), bytes }));
  });

  api.post("/frames/:draft", uploadLimit, async ({ req }) => {
    const { name } = validated(named, req.query());
    await addFrame(workspace, req.param("draft"), name, new Uint8Array(await req.arrayBuffer()));
    return wireResponse({});
  });

  api.get("/videos/:id", async ({ req }) => {
    const part = validated(videoQuery, req.query());
    const { bytes, size } = await readVideo(workspace, req.param("id"), part);
    return respond(bytes, "application/octet-stream", { "X-File-Size": String(size) });
  });

  api.get("/photos/:sha256", async ({ req }) => {
    const photo = await workspace.pairs.photo(req.param("sha256"));
    const { size: longestSide, region } = validated(pictureQuery, req.query());
    const { signal } = req.raw;
    const picture = await workspace.lanes.files.run(
      "renderPicture",
      { photo, longestSide, region },
      { signal },
    );
    // The address holds the photo's digest, so what it shows never changes.
    return pictureResponse(picture, "private, max-age=86400, immutable");
  });

  api.get("/thumbnails/:id", async ({ req }) =>
    pictureResponse(
      await thumbnailOf(workspace, req.param("id"), req.raw.signal),
      "private, max-age=600",
    ),
  );

  api.get("/downloads/:id", ({ req }) => {
    const file = workspace.downloads.get(req.param("id"));
    if (!file) throw new InputError("That download has expired. Export it again.");
    return respond(file.bytes, "application/octet-stream", {
      "Content-Disposition": attachment(file.name),
    });
  });
  return api;
}

function respond(body: string | Uint8Array | ReadableStream, type: string, headers = {}): Response {
  return new Response(body as BodyInit, {
    headers: { "Content-Type": type, "Cache-Control": "no-store", ...headers },
  });
}

function wireResponse(value: unknown): Response {
  return respond(encodeWire(value), "application/json");
}

function pictureResponse({ type, bytes }: Picture, caching: string): Response {
  return respond(bytes, `image/${type}`, { "Cache-Control": caching });
}

/** RFC 8187, which leaves fewer characters unescaped than `encodeURIComponent` does. */
function attachment(name: string): string {
  const escaped = encodeURIComponent(lastPartOf(name)).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename*=UTF-8''${escaped}`;
}

type CallHandlers = {
  [Name in keyof Calls]: (input: Calls[Name]["input"]) => Promise<Calls[Name]["output"]>;
};

function callHandlers(workspace: Workspace, jobs: RunningJobs): CallHandlers {
  const { clipDrafts, drafts, grants, pairs, picker } = workspace;
  const nothing = (): Record<string, never> => ({});
  return {
    start: () => start(workspace),
    browse: ({ folder }) => picker.browse(folder),
    nameFile: (input) => picker.nameFile(input),
    open: (input) => open(workspace, input),
    listFolder: ({ folder }) => listFolder(workspace, folder),
    summariseEntry: ({ entry }) => summariseEntry(workspace, entry),
    recordStructures: ({ folder }) => recordStructures(workspace, folder).then(nothing),
    moveEntry: (input) => moveEntry(workspace, input).then(nothing),
    save: (input) => pairs.save(input),
    saveAs: (input) => pairs.saveAs(input),
    edit: (input) => pairs.edit(input),
    isOutdated: ({ pair }) => pairs.isOutdated(pair),
    close: ({ pair }) => pairs.close(pair).then(nothing),
    discardDraft({ draft }) {
      const { path } = grants.get(draft, "draft");
      return (clipDrafts.holds(path) ? discardClip(workspace, path) : drafts.discard(path)).then(
        nothing,
      );
    },
    addPhoto: ({ file }) => addPhoto(workspace, file),
    exportOffers: (input) => exportOffers(workspace, input),
    newClip: async ({ title }) => ({
      draft: grants.add({ kind: "draft", path: await clipDrafts.create(title) }),
    }),
    clipNews: (input) => clipNews(workspace, input),
    clipFrame: (input) => clipFrame(workspace, input),
    cancel: async ({ job }) => {
      jobs.cancel(job);
      return nothing();
    },
  };
}

/** A cancel can overtake its job, whose request is larger. This many such cancels are remembered. */
const EARLY_CANCELS_KEPT = 100;

class RunningJobs {
  private readonly running = new Map<string, AbortController>();
  private readonly cancelledEarly = new LRUCache<string, AbortController>({
    max: EARLY_CANCELS_KEPT,
  });

  cancel(job: string): void {
    const controller = this.running.get(job) ?? new AbortController();
    controller.abort();
    if (!this.running.has(job)) this.cancelledEarly.set(job, controller);
  }

  /** Starts the work, and gives its events, one a line. It is cancelled if the reader leaves. */
  start(job: string, work: (control: Control) => Promise<unknown>): ReadableStream<Uint8Array> {
    const controller = this.cancelledEarly.get(job) ?? new AbortController();
    const { signal } = controller;
    this.running.set(job, controller);
    let isOpen = true;

    return new ReadableStream({
      start: async (stream) => {
        const send = (event: JobEvent<unknown>): void => {
          if (isOpen) stream.enqueue(new TextEncoder().encode(`${encodeWire(event)}\n`));
        };
        try {
          signal.throwIfAborted();
          const output = await work({
            signal,
            onProgress: (step) => send({ kind: "progress", ...step }),
          });
          send({ kind: "done", output });
        } catch (error) {
          send(
            signal.aborted
              ? { kind: "cancelled" }
              : { kind: "failed", message: describeFailure(error).message },
          );
          // The other photo may still be in the works.
          controller.abort();
        }
        this.running.delete(job);
        if (isOpen) stream.close();
        isOpen = false;
      },
      cancel: () => {
        isOpen = false;
        controller.abort();
      },
    });
  }
}

/** A request that breaks the contract: a fault of the caller's code, and not of the user. */
class MalformedRequest extends Error {}

function validated<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new MalformedRequest(`${toDotPath(path) || "input"}: ${message}`);
}

async function wireBodyOf(request: Request): Promise<unknown> {
  try {
    const text = await request.text();
    return text ? decodeWire(text) : {};
  } catch {
    throw new MalformedRequest("its body is not wire JSON");
  }
}

/** A fault of ours is also logged with its stack, for a report. */
export function describeFailure(error: unknown): Failure & { status: 400 | 422 | 500 } {
  if (error instanceof InputError) return { status: 422, message: error.message };
  if (error instanceof MalformedRequest) {
    return { status: 400, message: `Pairfit did not understand the request (${error.message}).` };
  }
  const isAbandoned = error instanceof Error && error.name === "AbortError";
  if (!isAbandoned) console.error(error);
  const detail = error instanceof Error ? error.message : String(error);
  return { status: 500, message: `Pairfit met a fault of its own (${detail}). Try again.` };
}
