import { app, dialog, type BrowserWindow, type FileFilter, type OpenDialogOptions } from "electron";
import { existsSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { FORMATS } from "../core/formats/formats.ts";
import { VIDEO_EXTENSIONS } from "../core/formats/video.ts";
import type { ChosenFile } from "../host/server/contract.ts";
import type { Host } from "../host/server/create-host.ts";
import { PHOTO_EXTENSIONS } from "../host/images/photo-types.ts";

/** COLMAP's binary models claim no extension, since most `.bin` files are something else. */
const DATA_EXTENSIONS = [
  ...FORMATS.flatMap((format) => (format.read ? format.extensions : [])),
  ".bin",
];
const PHOTOS = filter("Photos", PHOTO_EXTENSIONS);
const ALL_FILES = { name: "All files", extensions: ["*"] };

const OPEN_DIALOGS = {
  files: {
    title: "Open two photos, a video, a file of matches or a project",
    properties: ["openFile", "multiSelections"],
    filters: [
      filter("Photos, videos, matches and projects", [
        ...PHOTO_EXTENSIONS,
        ...VIDEO_EXTENSIONS,
        ...DATA_EXTENSIONS,
      ]),
      PHOTOS,
      ALL_FILES,
    ],
  },
  photo: { title: "Choose a photo", properties: ["openFile"], filters: [PHOTOS, ALL_FILES] },
  masks: {
    title: "Choose one file of masks, or one for each photo",
    properties: ["openFile", "multiSelections"],
    filters: [filter("Mask images, labelme and COCO", [...PHOTO_EXTENSIONS, ".json"]), ALL_FILES],
  },
  folder: { title: "Choose a folder", properties: ["openDirectory", "createDirectory"] },
} satisfies Record<string, OpenDialogOptions>;

/** Turns what the user picks into files that the page may use. Dialogs open where the user last was. */
export class FileChooser {
  constructor(
    private readonly window: BrowserWindow,
    private readonly host: Host,
    private lastPath: string | undefined,
  ) {}

  take(paths: readonly string[]): Promise<ChosenFile[]> {
    this.lastPath = paths.at(0) ?? this.lastPath;
    return this.host.choose(paths);
  }

  async askToOpen(what: keyof typeof OPEN_DIALOGS): Promise<ChosenFile[]> {
    const options = { ...OPEN_DIALOGS[what], defaultPath: await this.lastFolder() };
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, options);
    return canceled ? [] : this.take(filePaths);
  }

  async askToSave(suggestedName: string): Promise<ChosenFile | null> {
    const extension = extname(suggestedName);
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(await this.lastFolder(), basename(suggestedName)),
      filters: extension ? [filter(`${extension} files`, [extension]), ALL_FILES] : [],
      properties: ["createDirectory", "showOverwriteConfirmation"],
    });
    if (canceled) return null;
    const path = extname(filePath) ? filePath : filePath + extension;
    // Linux dialogs add no extension, so they have not asked about replacing the file that has one.
    if (path !== filePath && existsSync(path) && !(await this.mayReplace(path))) return null;
    this.lastPath = path;
    return this.host.chooseTarget(path);
  }

  private async lastFolder(): Promise<string> {
    const path = this.lastPath ?? (await this.host.recentEntries()).at(0)?.[0];
    return path ? dirname(path) : app.getPath("home");
  }

  private async mayReplace(path: string): Promise<boolean> {
    const { response } = await dialog.showMessageBox(this.window, {
      type: "question",
      message: `${basename(path)} exists already. Replace it?`,
      buttons: ["Cancel", "Replace"],
      cancelId: 0,
      noLink: true,
    });
    return response === 1;
  }
}

function filter(name: string, extensions: readonly string[]): FileFilter {
  return { name, extensions: [...new Set(extensions)].map((extension) => extension.slice(1)) };
}
