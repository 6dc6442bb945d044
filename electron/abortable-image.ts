/**
 * `protocol.handle` gives a request no abort signal. The only sign that the page has lost interest
 * is that Electron cancels the body of the response, and so the response must come before the work.
 */

/** Chromium decodes an image by its own first bytes, whichever image type the header names. */
const HEADERS = { "Content-Type": "image/png", "Cache-Control": "private, max-age=600" };

/** Whether an `<img>` asks the API for a picture, which a thread then has to make. */
export function asksForPicture({ method, url, headers }: Request): boolean {
  const isImage = headers.get("Accept")?.startsWith("image/") ?? false;
  return method === "GET" && isImage && new URL(url).pathname.startsWith("/api/");
}

/** Answers at once. A failure breaks the body off, which to an `<img>` is the same as a bad status. */
export function abortableImage(
  request: Request,
  handle: (request: Request) => Promise<Response>,
): Response {
  const leaving = new AbortController();
  const abortable = new Request(request, { signal: leaving.signal });
  const body = new ReadableStream<Uint8Array>({
    async start(stream) {
      const response = await handle(abortable);
      if (abortable.signal.aborted) return;
      if (!response.ok) throw new Error(await response.text());
      stream.enqueue(new Uint8Array(await response.arrayBuffer()));
      stream.close();
    },
    cancel: () => leaving.abort(),
  });
  return new Response(body, { headers: HEADERS });
}
