import type { Format } from "../format.ts";

const holds: Format["holds"] = ({ points }) => [
  "labels",
  "structure names",
  "structure colours",
  "photos",
  ...(points.dimension === 2 ? (["models"] as const) : []),
];

export const png: Format = {
  name: "png",
  title: "Figure (PNG)",
  extensions: [".png"],
  photos: "embedded",
  isFigure: true,
  holds,
  write: async (request) => (await import("./write.ts")).writePng(request),
};

export const svg: Format = {
  name: "svg",
  title: "Figure (SVG)",
  extensions: [".svg"],
  photos: "embedded",
  isFigure: true,
  holds,
  write: async (request) => (await import("./write.ts")).writeSvg(request),
};
