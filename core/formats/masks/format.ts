import type { Format } from "../format.ts";

export const mask: Format = {
  name: "mask",
  title: "Masks (PNG of labels)",
  extensions: [".mask.png"],
  photos: "embedded",
  isOfMasks: true,
  write: async (request) => (await import("./png.ts")).writeMaskPng(request),
};

export const labelme: Format = {
  name: "labelme",
  title: "Masks (labelme)",
  extensions: [".labelme.json"],
  photos: "linked",
  isOfMasks: true,
  write: async (request) => (await import("./labelme.ts")).writeLabelme(request),
};

export const coco: Format = {
  name: "coco",
  title: "Masks (COCO)",
  extensions: [".coco.json"],
  photos: "linked",
  isOfMasks: true,
  write: async (request) => (await import("./coco.ts")).writeCoco(request),
};
