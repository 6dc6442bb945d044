import type { Format } from "../format.ts";

export const png: Format = {
  name: "png",
  title: "Figure (PNG)",
  extensions: [".png"],
  photos: "embedded",
  write: async (request) => (await import("./png.ts")).writePng(request),
};

export const svg: Format = {
  name: "svg",
  title: "Figure (SVG)",
  extensions: [".svg"],
  photos: "embedded",
  write: async (request) => (await import("./svg.ts")).writeSvg(request),
};
