/** Windows's paths and faults, on any system. */
import { win32 } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { type FileSystem, isSameFile, writing } from "../../host/storage/files/disk.ts";
import {
  filesMeantBy,
  literalPath,
  trustServerOf,
  wayTo,
} from "../../host/storage/photos/photo-paths.ts";
import { folderWith } from "./fixtures/files.ts";

const path = (text: string) => text.replaceAll("/", "\\");

/** `Z:` is mapped to a share, on which no file has an id. `visited` gets each path that is looked at. */
function windows(visited: string[] = []): FileSystem {
  return {
    path: win32,
    identify: async () => ({ dev: 7n, ino: 0n }),
    async realPath(one) {
      visited.push(one);
      return one.replace(/^Z:/i, path("//nas/share"));
    },
  };
}

function useDataFolder(folder: string): void {
  vi.stubEnv("PAIRFIT_HOME", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test.each([
  ["Z:/work/out", "Z:/work/photos/a.jpg", "../photos/a.jpg"],
  ["Z:/out", "Z:/a.jpg", "../a.jpg"],
  ["//nas/share/out", "//nas/share/photos/a.jpg", "../photos/a.jpg"],
  ["//nas/share/out", "//nas/other/a.jpg", "//nas/other/a.jpg"],
  ["C:/out", "//nas/share/a.jpg", "//nas/share/a.jpg"],
  ["C:/out", "Z:/a.jpg", "Z:/a.jpg"],
  ["C:/out", "C:/photos/a.jpg", "../photos/a.jpg"],
])("a file in %s calls %s %s, which leads back to it", async (folder, photo, way) => {
  expect(await wayTo(path(folder), path(photo), windows())).toBe(way);
  expect(await literalPath(path(folder), way, windows())).toBe(path(photo));
});

test("saving a project does not look at the server of a photo that was never opened", async () => {
  useDataFolder(folderWith()());
  const visited: string[] = [];
  await wayTo(path("C:/out"), path("//stranger/share/a.jpg"), windows(visited));
  expect(visited).toEqual([path("C:/out")]);
});

// Elsewhere `//tmp/x` is `/tmp/x`, so a real file can stand for one on the server `tmp`.
test.skipIf(process.platform === "win32")(
  "a photo on a share is found from a draft, and from any file once the user has opened one there",
  async () => {
    const at = folderWith({ "share/a.jpg": "" });
    useDataFolder(at("data"));
    const written = `/${at("share/a.jpg")}`;
    const foundFrom = async (folder: string) => (await filesMeantBy(folder, written).next()).value;
    expect(await foundFrom(at("data/drafts/1"))).toBe(at("share/a.jpg"));
    expect(await foundFrom(at("mail/inbox"))).toBeUndefined();
    await trustServerOf("//elsewhere/share/b.jpg");
    expect(await foundFrom(at("mail/inbox"))).toBeUndefined();
    await trustServerOf(written);
    expect(await foundFrom(at("mail/inbox"))).toBe(at("share/a.jpg"));
  },
);

test("where files have no ids, their real paths tell them apart", async () => {
  const isSame = (first: string, second: string) =>
    isSameFile(path(first), path(second), windows());
  expect(await isSame("Z:/photos", "Z:/out")).toBe(false);
  expect(await isSame("Z:/out", "//nas/share/OUT/")).toBe(true);
});

test.each([
  ["rename", "another program has it open"],
  ["open", "read-only"],
])("a %s that is denied means: %s", async (syscall, cause) => {
  const denied = () => Promise.reject(Object.assign(new Error(), { syscall, code: "EPERM" }));
  await expect(writing("summary.csv", denied, windows())).rejects.toThrow(cause);
});
