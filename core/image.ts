/** 8-bit pixels as shown (after EXIF rotation), by rows, with channels interleaved: grey or RGB. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly channels: 1 | 3;
  readonly pixels: Uint8Array;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Whole pixels of the full-size photo. */
export interface Region extends Size {
  readonly left: number;
  readonly top: number;
}

/** A label for each pixel of a photo as shown, by rows; 0 is none. */
export interface PixelLabels extends Size {
  readonly labels: Uint16Array;
}
