import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import * as z from "zod";
import { InputError } from "../../../core/input-error.ts";
import { MAX_UNPACKED_BYTES } from "../../../core/limits.ts";
import { encodeWire } from "../../../core/wire.ts";
import { tooLarge } from "../../storage/files/disk.ts";
import type { Picture } from "../../storage/photos/photo-file.ts";
import { lastPartOf } from "../../storage/photos/photo-paths.ts";
import { thumbnailOf } from "../workspace/overview.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { callHandlers } from "./calls.ts";
import type { Calls } from "./contract.ts";
import { validated, wireBodyOf } from "./failure.ts";
import { type Job, JOBS } from "./jobs.ts";
import { RunningJobs } from "./running-jobs.ts";
import { CALL_SCHEMAS, jobRequest, pictureQuery } from "./schemas.ts";

/** The routes that `contract.ts` describes, without their `/api`. */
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
  api.post("/upload", uploadLimit, async ({ req }) => {
    const { name } = validated(z.object({ name: z.string().min(1) }), req.query());
    const bytes = new Uint8Array(await req.arrayBuffer());
    return wireResponse(await workspace.grants.addUpload({ name: lastPartOf(name), bytes }));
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
