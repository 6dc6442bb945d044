/**
 * A stand-in for the `electron` module of the main process. Each part is checked against Electron's
 * typings, and refuses what Electron's documentation says that it refuses.
 */
import type * as Real from "electron";
import { EventEmitter, once } from "node:events";

/** What the app has asked of Electron, and what the user will answer. */
export const system = {
  isReady: false,
  hasEnded: false,
  isRunningAlready: false,
  sentToFirstInstance: undefined as unknown,
  paths: { home: "/home/user" } as Record<string, string>,
  schemes: [] as Real.CustomScheme[],
  protocols: new Map<string, (request: Request) => Response | Promise<Response>>(),
  channels: new Map<string, Parameters<Real.IpcMain["handle"]>[1]>(),
  windows: [] as BrowserWindow[],
  menus: [] as Real.MenuItemConstructorOptions[][],
  dialogs: [] as (Real.OpenDialogOptions | Real.SaveDialogOptions | Real.MessageBoxOptions)[],
  /** For each dialog to come: the paths picked, or the label of the button pressed. */
  answers: [] as string[][],
  appUserModelId: "",
  sentToFirstResponder: [] as string[],
  openedPaths: [] as string[],
  recentDocuments: [] as string[],
  checkPermission: null as Parameters<Real.Session["setPermissionCheckHandler"]>[0],
  requestPermission: null as Parameters<Real.Session["setPermissionRequestHandler"]>[0],
  spellChecker: { isEnabled: true, languages: ["en"] },
};

/** Emits an event, and tells whether a listener prevented its default. */
export function isPrevented(emitter: EventEmitter, name: string, ...args: unknown[]) {
  let prevented = false;
  emitter.emit(name, { preventDefault: () => (prevented = true) }, ...args);
  return prevented;
}

function needReady(what: string) {
  if (!system.isReady) throw new Error(`${what} cannot be used before the app is ready`);
}

const appEvents = new EventEmitter();
let isQuitting = false;

export const app = Object.assign(appEvents, {
  whenReady: async () => void (system.isReady || (await once(appEvents, "ready"))),
  requestSingleInstanceLock(data) {
    if (system.isRunningAlready) system.sentToFirstInstance = JSON.parse(JSON.stringify(data));
    return !system.isRunningAlready;
  },
  getPath: (name) => system.paths[name],
  setPath: (name, path) => void (system.paths[name] = path),
  setAboutPanelOptions() {},
  setAppUserModelId: (id) => void (system.appUserModelId = id),
  addRecentDocument: (path) => void system.recentDocuments.push(path),
  clearRecentDocuments: () => void (system.recentDocuments = []),
  exit: () => void (system.hasEnded = true),
  quit() {
    if (isQuitting) return;
    isQuitting = true;
    for (const window of system.windows) window.close();
    const areClosed = system.windows.every((window) => window.isDestroyed());
    system.hasEnded = areClosed && !isPrevented(appEvents, "will-quit");
    isQuitting = false;
  },
} satisfies Partial<Real.App>);

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    if (system.isReady || system.schemes.length > 0) throw new Error("Only once, before ready");
    system.schemes = schemes;
  },
  handle(scheme, handler) {
    needReady("protocol.handle");
    system.protocols.set(scheme, handler);
  },
} satisfies Partial<Real.Protocol>;

export const session = {
  get defaultSession() {
    needReady("The session");
    return {
      setPermissionCheckHandler: (handler) => void (system.checkPermission = handler),
      setPermissionRequestHandler: (handler) => void (system.requestPermission = handler),
      setSpellCheckerEnabled: (isEnabled) => void (system.spellChecker.isEnabled = isEnabled),
      setSpellCheckerLanguages: (languages) => void (system.spellChecker.languages = languages),
    } satisfies Partial<Real.Session>;
  },
};

export const ipcMain = {
  handle(channel, listener) {
    if (system.channels.has(channel)) throw new Error(`A second handler for ${channel}`);
    system.channels.set(channel, listener);
  },
} satisfies Partial<Real.IpcMain>;

function answer(options: (typeof system.dialogs)[number]) {
  system.dialogs.push(options);
  return system.answers.shift() ?? [];
}

export const dialog = {
  async showOpenDialog(_window: unknown, options: Real.OpenDialogOptions = {}) {
    const filePaths = answer(options);
    return { canceled: filePaths.length === 0, filePaths };
  },
  async showSaveDialog(_window: unknown, options: Real.SaveDialogOptions = {}) {
    const [filePath = ""] = answer(options);
    return { canceled: filePath === "", filePath };
  },
  async showMessageBox(_window: unknown, options: Real.MessageBoxOptions = { message: "" }) {
    const [label] = answer(options);
    const response = label ? options.buttons!.indexOf(label) : options.cancelId!;
    return { response, checkboxChecked: false };
  },
  showErrorBox: (title, detail) => void system.dialogs.push({ message: title, detail }),
} satisfies Partial<Real.Dialog>;

/** A menu is just its template. */
export const Menu = {
  sendActionToFirstResponder: (action) => void system.sentToFirstResponder.push(action),
  buildFromTemplate: (items) => items as unknown as Real.Menu,
  setApplicationMenu: (menu) => void system.menus.push(menu as unknown as (typeof system.menus)[0]),
} satisfies Partial<typeof Real.Menu>;

export const nativeTheme = { shouldUseDarkColors: false } satisfies Partial<Real.NativeTheme>;

export const powerMonitor = new EventEmitter();

export const shell = {
  openPath: async (path) => (system.openedPaths.push(path), ""),
} satisfies Partial<Real.Shell>;

class WebContents extends EventEmitter implements Pick<Real.WebContents, "send" | "isDestroyed"> {
  /** What the page's `ipcRenderer` hears. */
  readonly toPage = new EventEmitter();
  openWindow?: Parameters<Real.WebContents["setWindowOpenHandler"]>[0];
  isGone = false;

  isDestroyed = () => this.isGone;
  setWindowOpenHandler = (handler: typeof this.openWindow) => void (this.openWindow = handler);

  send(channel: string, ...args: unknown[]) {
    if (this.isGone) throw new Error("Object has been destroyed");
    const copies = structuredClone(args);
    queueMicrotask(() => this.toPage.emit(channel, { sender: "ipcRenderer" }, ...copies));
  }
}

type WindowPart = "loadURL" | "close" | "isDestroyed" | "isMinimized" | "restore" | "focus";

export class BrowserWindow extends EventEmitter implements Pick<Real.BrowserWindow, WindowPart> {
  readonly webContents = new WebContents();
  readonly loaded: string[] = [];
  state: "behind" | "minimised" | "focused" = "behind";

  constructor(readonly options: Real.BrowserWindowConstructorOptions) {
    super();
    needReady("BrowserWindow");
    system.windows.push(this);
    app.emit("web-contents-created", {}, this.webContents);
  }

  loadURL = async (url: string) => void this.loaded.push(url);
  isDestroyed = () => this.webContents.isGone;
  isMinimized = () => this.state === "minimised";
  restore = () => void (this.state = "behind");
  focus = () => void (this.state = this.isMinimized() ? "minimised" : "focused");

  close() {
    if (this.isDestroyed() || isPrevented(this, "close")) return;
    this.webContents.isGone = true;
    if (app.listenerCount("window-all-closed") === 0) app.quit();
  }
}
