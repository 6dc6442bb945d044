import { ipcMain, type IpcMainInvokeEvent, type WebContents } from "electron";
import * as z from "zod";
import type { Notices, Requests } from "./channels.ts";
import { APP_URL } from "./scheme.ts";

type Argument<Name extends keyof Requests> = Parameters<Requests[Name]>[0];

const ARGUMENTS: { [Name in keyof Requests]: z.ZodType<Argument<Name>> } = {
  chooseToOpen: z.enum(["files", "photo", "masks", "folder"]),
  chooseToSave: z.string(),
  chooseDropped: z.array(z.string().min(1)),
  setMenu: z.array(
    z.object({
      id: z.string(),
      label: z.string(),
      menu: z.enum(["File", "Edit", "View", "Structure", "Review", "Help"]),
      group: z.string(),
      accelerator: z.string().nullable(),
      enabled: z.boolean(),
      checked: z.boolean().nullable(),
    }),
  ),
  listening: z.enum(["menuAction", "openFiles", "closing"]),
  answerClosing: z.boolean(),
};

/** The one gate between the main process and the page in the window. */
export class Page {
  private readonly heard = new Set<keyof Notices>();
  private waiting: (() => void)[] = [];

  constructor(private readonly contents: WebContents) {
    contents.on("render-process-gone", () => this.heard.clear());
    this.answer("listening", (notice) => {
      this.heard.add(notice);
      const { waiting } = this;
      this.waiting = [];
      for (const retry of waiting) retry();
    });
  }

  /** Answers a request, if it comes from our own page and is well formed. */
  answer<Name extends keyof Requests>(
    name: Name,
    handler: (argument: Argument<Name>) => ReturnType<Requests[Name]>,
  ): void {
    ipcMain.handle(name, (event, argument) => {
      if (!this.isSenderOf(event)) throw new Error(`Only Pairfit's own page may call ${name}.`);
      return handler(ARGUMENTS[name].parse(argument));
    });
  }

  hears(notice: keyof Notices): boolean {
    return this.heard.has(notice) && !this.contents.isDestroyed();
  }

  /** A notice waits until the page listens for it, as it does not while it loads. */
  tell<Name extends keyof Notices>(notice: Name, payload: Notices[Name]): void {
    if (this.hears(notice)) this.contents.send(notice, payload);
    else this.waiting.push(() => this.tell(notice, payload));
  }

  private isSenderOf({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
    return (
      sender === this.contents &&
      senderFrame?.parent === null &&
      senderFrame.url.startsWith(APP_URL)
    );
  }
}
