import { randomUUID } from "node:crypto";
import type { PairDocument } from "../../core/project/document.ts";
import { record } from "../../core/project/history.ts";
import { decodeWire, encodeWire } from "../../core/wire.ts";
import type { Calls, ChosenFile, JobEvent, OpenPair } from "../../host/server/contract.ts";
import type { Jobs } from "../../host/server/jobs.ts";

type Send = (path: string, init?: RequestInit) => Promise<Response>;

/** The API as the window uses it. A failure is thrown as an error with its message. */
export function apiClient(send: Send) {
  async function post(path: string, body: BodyInit) {
    const response = await send(`/api/${path}`, { method: "POST", body });
    if (!response.ok) throw new Error((await response.json()).message);
    return response.text();
  }
  async function call<Name extends keyof Calls>(name: Name, input: Calls[Name]["input"]) {
    return decodeWire(await post(name, encodeWire(input))) as Calls[Name]["output"];
  }
  async function events<Name extends keyof Jobs>(
    name: Name,
    input: Jobs[Name]["input"],
    job: string = randomUUID(),
  ) {
    const lines = (await post(`jobs/${name}`, encodeWire({ job, input }))).trim().split("\n");
    return lines.map(decodeWire) as JobEvent<Jobs[Name]["output"]>[];
  }
  return {
    send,
    call,
    events,
    async job<Name extends keyof Jobs>(name: Name, input: Jobs[Name]["input"]) {
      const last = (await events(name, input)).at(-1)!;
      if (last.kind !== "done") throw new Error(last.kind === "failed" ? last.message : last.kind);
      return last.output;
    },
    /** Saves the pair whole, with these changes to its document as one step. */
    save(pair: OpenPair, changes: Partial<PairDocument> = {}, overwrite?: boolean) {
      const { document, history } = pair;
      const next = { ...document, ...changes };
      const isSame = Object.keys(changes).length === 0;
      const project = isSame ? { document, history } : record(pair, { description: "Edit" }, next);
      return call("save", { pair: pair.id, ...project, overwrite });
    },
    async upload(name: string, bytes: Uint8Array | string) {
      return decodeWire(
        await post(`upload?name=${encodeURIComponent(name)}`, bytes as BodyInit),
      ) as ChosenFile;
    },
    async openPair(...files: { id: string }[]) {
      const opened = await call("open", { files: files.map(({ id }) => id) });
      if (opened.kind !== "pair") throw new Error(`Expected a pair, got a ${opened.kind}`);
      return opened.pair;
    },
  };
}

/** A client of a running server, from the address that it printed. */
export function serverClient(url: URL) {
  return apiClient((path, init) => {
    const address = new URL(path, url);
    address.searchParams.set("token", url.searchParams.get("token")!);
    return fetch(address, init);
  });
}
