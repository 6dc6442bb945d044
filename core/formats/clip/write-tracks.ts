/** A clip's labelled tracks. Label 0 is an outlier, as everywhere, so 1 is the background and 2 thing 1. */
import { cellAt, FIRST_OWN_ROW, type FrameContents } from "../../clip/editing/frame-pair.ts";
import { BACKGROUND } from "../../clip/editing/project.ts";
import { matchesBetween } from "../../clip/frame-matches.ts";
import { whole } from "../../counting.ts";
import { pixelsOf } from "../../geometry/label-runs.ts";
import { InputError } from "../../input-error.ts";
import { MAX_POINTS } from "../../limits.ts";
import { structureLabels } from "../../match-structures.ts";
import { pointSet, rowOf, selectRows } from "../../points.ts";
import { NO_ROW, rowWithId } from "../../project/columns.ts";
import { blankDocument, OUTLIER, type PairDocument } from "../../project/document.ts";
import { nameOf } from "../../project/palette.ts";
import { rowsWhere } from "../../project/rows.ts";
import type { NamedBytes } from "../format.ts";
import { structuresOf } from "../labels.ts";
import { hopkinsArrays } from "../matlab/write.ts";
import { writeV5 } from "../matlab/write-v5.ts";
import { writeNpz } from "../numpy/write.ts";
import { MATLAB_ORIGIN, shiftPoints } from "../origin.ts";
import { writeCsv } from "../table/write.ts";
import type { ClipRequest } from "./formats.ts";

/** These formats have a place for every track in every frame. This many take 160 MB. */
const MAX_POSITIONS = 10_000_000;

/** A track that lies on one thing in a smaller share of its frames has slid off it, and is an outlier. */
const MIN_SHARE_ON_THING = 2 / 3;

/** Two frames would be read back as matches. */
const MIN_FRAMES = 3;

const FEWER_FRAMES = "Export fewer frames at a time, as with --frames 1:30.";

interface Track {
  /** x and y by frame. */
  readonly seen: Map<number, readonly number[]>;
  /** In how many frames it lies on each structure. */
  readonly votes: Map<number, number>;
  /** The label that the user locked in one of its pairs. */
  label?: number;
}

export async function writeTracksCsv(request: ClipRequest): Promise<readonly NamedBytes[]> {
  return writeCsv({ name: request.name, document: await labelledTracks(request) }).files;
}

export async function writeTracksNpz(request: ClipRequest): Promise<readonly NamedBytes[]> {
  return writeNpz({ name: request.name, document: await labelledTracks(request) }).files;
}

/** Hopkins155 has no gaps, no outliers and no unused label. Its `x` is `y` normalised by `K`. */
export async function writeHopkins(request: ClipRequest): Promise<readonly NamedBytes[]> {
  const { name, photos } = request;
  const all = await labelledTracks(request);
  const rows = rowsWhere(
    all.points.count,
    (row) => all.labels[row] !== OUTLIER && !rowOf(all.points, row).includes(NaN),
  );
  if (rows.length === 0) {
    throw new InputError(
      `${name}: no track is seen in all ${photos.length} frames. ${FEWER_FRAMES}`,
    );
  }
  const inUse = structureLabels(rows.map((row) => all.labels[row]));
  const labels = rows.map((row) => inUse.indexOf(all.labels[row]) + 1);
  const points = shiftPoints(selectRows(all.points, rows), MATLAB_ORIGIN);
  const [y, s] = hopkinsArrays({ points, labels });
  const [{ width, height }] = photos;
  const [scale, centre] = [Math.max(width, height) / 2, [width / 2, height / 2]];
  const x = (y.values as Float64Array).map((value, at) =>
    at % 3 === 2 ? 1 : (value - centre[at % 3]) / scale,
  );
  const counts = Object.entries({ width, height, frames: photos.length, points: rows.length });
  const bytes = writeV5([
    y,
    s,
    { ...y, name: "x", values: x },
    { name: "K", shape: [3, 3], values: Float64Array.of(scale, 0, 0, 0, scale, 0, ...centre, 1) },
    ...counts.map(([name, count]) => ({ name, shape: [1, 1], values: Float64Array.of(count) })),
  ]);
  return [{ name, bytes }];
}

async function labelledTracks(request: ClipRequest): Promise<PairDocument> {
  const { name, photos, things } = request;
  if (photos.length < MIN_FRAMES) {
    throw new InputError(`${name}: tracks need at least ${MIN_FRAMES} frames.`);
  }
  const tracks = (await followTracks(request)).filter(({ seen }) => seen.size > 1);
  const dimension = 2 * photos.length;
  const coordinates = new Float64Array(tracks.length * dimension).fill(NaN);
  tracks.forEach(({ seen }, row) =>
    seen.forEach((place, at) => coordinates.set(place, row * dimension + 2 * at)),
  );
  const exported = (id: number): number =>
    id === BACKGROUND ? 1 : id === OUTLIER ? OUTLIER : id + 1;
  const labels = Int32Array.from(tracks, (track) => exported(track.label ?? votedLabel(track)));
  const known = [
    { label: 1, name: "Background" },
    ...things.map(({ id, name, colour }) => ({
      label: exported(id),
      name: nameOf("fundamental", { label: id, name }),
      colour,
    })),
  ];
  const structures = structuresOf(labels, known, () => null);
  const blank = blankDocument(pointSet(coordinates, dimension), "motion");
  return { ...blank, labels, structures, labelSource: "file" };
}

function votedLabel({ votes }: Track): number {
  const counts = [...votes].sort(([, a], [, b]) => b - a);
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  return counts[0][1] >= MIN_SHARE_ON_THING * total ? counts[0][0] : OUTLIER;
}

/** Where the user has edited a pair, its rows stand for the tracks there. */
async function followTracks({ name, photos, contents }: ClipRequest): Promise<Track[]> {
  const tracks = new Map<number | string, Track>();
  const trackOf = (key: number | string): Track => {
    if (!tracks.has(key)) tracks.set(key, { seen: new Map(), votes: new Map() });
    return tracks.get(key) as Track;
  };
  let last: FrameContents | null = null;
  for (const [at, photo] of photos.entries()) {
    const frame = await contents(at);
    const mask = pixelsOf(frame.mask);
    const see = ({ seen, votes }: Track, place: ArrayLike<number>): void => {
      const [x, y] = [place[0], place[1]].map((value) => Math.round(100 * value) / 100);
      const label = mask.labels[cellAt(mask, photo, x, y)] || BACKGROUND;
      seen.set(at, [x, y]);
      votes.set(label, (votes.get(label) ?? 0) + 1);
    };
    const { ids, positions } = frame.tracks;
    ids.forEach((id, row) => see(trackOf(id), positions.subarray(2 * row)));
    if (last?.rows) {
      const { rows } = last;
      const tracked = matchesBetween(last.tracks, frame.tracks);
      for (const id of tracked.ids) {
        if (rowWithId(rows.ids, id) === NO_ROW) trackOf(id).seen.delete(at);
      }
      rows.ids.forEach((id, row) => {
        const track = trackOf(id < FIRST_OWN_ROW ? id : `${at} ${id}`);
        const match = rowOf(rows.points, row);
        const old = rowOf(tracked.points, Math.max(rowWithId(tracked.ids, id), 0));
        const isMoved = (axis: number): boolean =>
          [axis, axis + 1].some((one) => Math.fround(match[one]) !== old[one]);
        if (isMoved(0)) track.seen.set(at - 1, [match[0], match[1]]);
        if (isMoved(2)) see(track, match.subarray(2));
        if (rows.locked[row]) track.label = rows.labels[row];
      });
    }
    last = frame;
    if (tracks.size > MAX_POINTS || tracks.size * photos.length > MAX_POSITIONS) {
      throw new InputError(
        `${name}: over ${whole(tracks.size)} tracks through ${whole(photos.length)} frames are too many for one table. ${FEWER_FRAMES}`,
      );
    }
  }
  return [...tracks.values()];
}
