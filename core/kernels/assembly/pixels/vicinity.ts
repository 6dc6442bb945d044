// What the labelled cells of another frame say of a cell's colour, around where a warp puts that cell:
// local colour models that move with a thing, as in Video SnapCut (Bai et al., SIGGRAPH 2009).
import { Floats, from, Integers, vectorAt } from "../shared/arrays";
import { sumOf } from "./image";

/** The label's share of the near window and the likeness to it there; the likeness to it and to the rest in the wide one. */
const RESULT = 4;

/** Cells. The near window has every cell within the first; the wide one every third within the second. */
const NEAR = 2;
const WIDE = 12;
const WIDE_STEP = 3;

/** Grey levels. The likeness is a quarter at this colour distance. */
const COLOUR_SCALE: f32 = 14;

// @inline
function likeness(colour: v128, other: Floats, cell: i32): f32 {
  const scale = f32x4(1 / COLOUR_SCALE, 1 / COLOUR_SCALE, 1 / COLOUR_SCALE, 0);
  const offset = f32x4.mul(f32x4.sub(colour, vectorAt(other, 4 * cell)), scale);
  const falloff: f32 = 1 + sumOf(f32x4.mul(offset, offset));
  return 1 / (falloff * falloff);
}

// @inline
function nearness(distance: f32): f32 {
  const falloff: f32 = 1 - (distance * distance) / 7;
  return falloff * falloff * falloff;
}

/** `places` has x and y in the other frame for each of `cells`. Beyond the border, the border repeats. */
export function compareVicinities(
  image: Floats,
  other: Floats,
  width: i32,
  height: i32,
  labels: StaticArray<u16>,
  label: i32,
  cells: Integers,
  count: i32,
  places: Floats,
  out: Floats,
): void {
  for (let i = 0; i < count; i++) {
    // prettier-ignore
    compareVicinity(from(image, 4 * cells[i]), other, width, height, labels, label, places[2 * i], places[2 * i + 1], from(out, RESULT * i));
  }
}

export function compareVicinity(
  own: Floats,
  other: Floats,
  width: i32,
  height: i32,
  labels: StaticArray<u16>,
  label: i32,
  placeX: f32,
  placeY: f32,
  out: Floats,
): void {
  const colour = vectorAt(own, 0);
  const u = min(max<f32>(placeX, 0), (width - 1) as f32);
  const v = min(max<f32>(placeY, 0), (height - 1) as f32);
  const column = (u + 0.5) as i32;
  const row = (v + 0.5) as i32;

  let share: f32 = 0,
    inside: f32 = 0,
    total: f32 = 0;
  for (let y = max(0, row - NEAR); y <= min(height - 1, row + NEAR); y++) {
    const ofRow = nearness((y as f32) - v);
    for (let x = max(0, column - NEAR); x <= min(width - 1, column + NEAR); x++) {
      const weight = ofRow * nearness((x as f32) - u);
      total += weight;
      if ((labels[y * width + x] as i32) !== label) continue;
      share += weight;
      inside += weight * likeness(colour, other, y * width + x);
    }
  }
  out[0] = share / total;
  out[1] = inside / total;

  let all: f32 = 0;
  share = inside = total = 0;
  for (let y = row - WIDE; y <= row + WIDE; y += WIDE_STEP) {
    if ((y as u32) >= (height as u32)) continue;
    for (let x = column - WIDE; x <= column + WIDE; x += WIDE_STEP) {
      if ((x as u32) >= (width as u32)) continue;
      const alike = likeness(colour, other, y * width + x);
      const isOwn = ((labels[y * width + x] as i32) === label) as i32 as f32;
      share += isOwn;
      inside += isOwn * alike;
      total += 1;
      all += alike;
    }
  }
  out[2] = inside / (share + 1);
  out[3] = max<f32>(0, all - inside) / (total - share + 1);
}
