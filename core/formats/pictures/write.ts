/** Photos warped by a structure: aligned, fronto-parallel or rectified. */
import { fitModel } from "../../geometry/fit-model.ts";
import { type FittedModel, hasParallax } from "../../geometry/fitted-model.ts";
import { invertHomography } from "../../geometry/two-view.ts";
import { pointOf } from "../../geometry/views.ts";
import type { Size } from "../../image.ts";
import { structureMatchesOf, poolMatches } from "../../motion/structure-matches.ts";
import { frontView } from "../../motion/pictures/front-view.ts";
import type { Picture } from "../../motion/pictures/picture.ts";
import { rectify } from "../../motion/pictures/rectify.ts";
import { times, type Vector } from "../../geometry/rotation.ts";
import { motionOf, rowsForPose, whyNoMotion } from "../../motion/scene.ts";
import { sampleOfRows } from "../../points.ts";
import type { PairDocument } from "../../project/document.ts";
import { labelSizes } from "../../project/rows.ts";
import { nameOf } from "../../project/palette.ts";
import { textFile } from "../bytes/text.ts";
import { neededMotion } from "../exported-motion.ts";
import { extensionOf, stemOf } from "../file-name.ts";
import type { ExportRequest, NamedBytes, WrittenFiles } from "../format.ts";
import { accepted } from "../refusals.ts";
import { picturedName, picturedStructure } from "./subject.ts";

/** The pictures, and beside them a JSON file with the matrix of each. */
export async function writePictures(
  kind: PictureKind,
  { name, document, photos, structure }: ExportRequest,
): Promise<WrittenFiles> {
  const { pictures, details } = accepted(name, planPictures(kind, document, structure));
  const extension = extensionOf(name);
  const type = [".jpg", ".jpeg"].includes(extension) ? "jpeg" : "png";
  const files: NamedBytes[] = [];
  for (const [index, picture] of pictures.entries()) {
    const warp = photos[picture.view]?.warp;
    if (!warp) throw new TypeError("Expected photos that the host can warp");
    const bytes = await warp(invertHomography(picture.matrix), picture, type);
    files.push({ name: index === 0 ? name : `${stemOf(name)}-${index + 1}${extension}`, bytes });
  }
  const entries = pictures.map(({ view, matrix, width, height }, index) => ({
    file: files[index].name,
    photo: view + 1,
    width,
    height,
    matrix,
  }));
  const named = { name: picturedName(kind, document, structure) ?? undefined };
  const record = JSON.stringify({ ...details, ...named, pictures: entries }, null, 2);
  return { files: [...files, textFile(`${stemOf(name)}.matrix.json`, [record])] };
}

interface Plan {
  readonly pictures: readonly Picture[];
  /** For the file of matrices. */
  readonly details: object;
}

interface Subject {
  readonly document: PairDocument;
  readonly photos: readonly [Size, Size];
  readonly label: number;
  readonly title: string;
  readonly fitted: FittedModel;
}

const PLANNERS = { aligned, front, rectified };

export type PictureKind = keyof typeof PLANNERS;

/** Which pictures of a structure to make. A string is a refusal, to follow "<file name>: ". */
export function planPictures(
  kind: PictureKind,
  document: PairDocument,
  wanted?: number,
): Plan | string {
  const {
    model,
    structures,
    photos: [first, second],
  } = document;
  if (!first || !second) return "it needs both photos.";
  const structure = picturedStructure(document, wanted);
  if (!structure) {
    return `there is no structure ${wanted}. The pair has ${structures.map(({ label }) => label).join(", ")}.`;
  }
  const [title, { label, fitted }] = [nameOf(model, structure), structure];
  if (structure.rigid === false) return `${title} is not rigid, so no one model describes it.`;
  if (!fitted) return `${title} has too few matches to give a model.`;
  return PLANNERS[kind]({ document, photos: [first, second], label, title, fitted });
}

function aligned({
  document: { model, points, labels },
  photos,
  label,
  title,
  fitted,
}: Subject): Plan | string {
  const { kind, matrix } = fitted.simplestMotion ?? {};
  const h = model === "homography" ? fitted.parameters : kind && !hasParallax(kind) && matrix;
  if (!h)
    return `${title} has parallax, so no single homography aligns it. Fit planes, and choose one.`;
  const inverse = invertHomography(h);
  if (!inverse.every(Number.isFinite)) return `${title} is seen edge-on in photo 2.`;
  // H is defined up to sign: choose the one that gives an inlier positive depth.
  const sign = Math.sign(times(inverse, [...pointOf(points, labels.indexOf(label), 1), 1])[2]);
  const { width, height } = photos[0];
  return {
    pictures: [{ view: 1, matrix: inverse.map((entry) => sign * entry), width, height }],
    details: { structure: label },
  };
}

function front({ document, photos, label, title }: Subject): Plan | string {
  const { model, points, labels } = document;
  if (model !== "homography") return "it shows a plane. Fit planes, and choose one.";
  const found = neededMotion(document);
  if (typeof found === "string") return found;
  const motion = motionOf(found, label);
  if (!motion) return `it needs a pose, and ${title} has none. ${whyNoMotion(found, label)}`;
  const [camera] = found.adjusted;
  if (camera.projection === "fisheye")
    return "no homography straightens the view of a fisheye lens.";
  const inliers = Array.from(rowsForPose(labels, label), (row): Vector => [
    ...pointOf(points, row, 0),
    1,
  ]);
  const sizes = labelSizes(labels);
  const others = (motion.alternative ? [] : (motion.sharedWith ?? [])).flatMap((other) => {
    const { normal } = motionOf(found, other) ?? {};
    return normal ? { normal, size: sizes.get(other) ?? 0 } : [];
  });
  const pictures = [motion.normal, motion.alternative?.normal].flatMap(
    (normal) => (normal && frontView(camera, photos[0], { normal, others }, inliers)) ?? [],
  );
  if (pictures.length === 0) return `${title} shows too little parallax to determine its normal.`;
  const { cameras, source } = found.calibration;
  const note = motion.alternative && "The plane has two solutions, and only one of them is right.";
  return {
    pictures,
    details: { structure: label, focal: cameras[0].focal, focalSource: source, note },
  };
}

/** Planes are taken together, as one rigid scene. */
function rectified({ document, photos, label, title, fitted }: Subject): Plan | string {
  const isOfPlanes = document.model === "homography";
  const scene = isOfPlanes ? sceneOfPlanes(document) : fitted;
  if (!scene || scene.degeneracy) {
    const who = isOfPlanes ? "the planes show" : `${title} shows`;
    return `${who} no depth, so the epipolar lines are not determined.`;
  }
  const pictures = rectify(scene.parameters, photos);
  if (typeof pictures === "string") return pictures;
  return { pictures, details: { ...(!isOfPlanes && { structure: label }), F: scene.parameters } };
}

function sceneOfPlanes(document: PairDocument): FittedModel | null {
  const matches = poolMatches(structureMatchesOf(document));
  return fitModel("fundamental", matches, sampleOfRows(matches.count, Infinity));
}
