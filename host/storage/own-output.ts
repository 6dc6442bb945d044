/** Tells the files that Pairfit exported, and that no other program has saved since, by their content. */
import { crc32 } from "node:zlib";

/** A file is ours if it starts with `head`, and each line after that matches `line`, if one is given. */
interface Signature {
  readonly head: RegExp;
  readonly line?: RegExp;
}

/** As JavaScript prints it: other programs pad with zeros. */
const NUMBER = String.raw`-?\d+(\.\d*[1-9])?(e[+-]\d+)?`;

const SIGNATURES = {
  csv: {
    head: /^(\xef\xbb\xbf)?x1?[,\t]y1?([,\t](x\d+|y\d+|label|score|structure_name))*\n/,
    line: new RegExp(`^${NUMBER}([,\\t](${NUMBER})?)+(".*")?$`),
  },
  progressiveX: {
    head: /^(?=-?\d|\n$)/,
    line: new RegExp(`^${NUMBER} ${NUMBER}( 1 ${NUMBER} ${NUMBER} 1)?( \\d+)?$`),
  },
  // A zip entry that is stored, and dated 2000-01-01.
  npz: { head: /^PK.{6}\0{4}\x21\x28.{16}(mkpts0|points|tracks)\.npy/s },
  colmapMatches: { head: /^[^ \n]+ [^ \n]+\n(?=0 0\n|\n$)/, line: /^(\d+) \1$/ },
  colmapKeypoints: { head: /^\d+ 128\n/, line: /^\S+ \S+ 1 0( 0){128}$/ },
  hugin: {
    head: new RegExp(
      '^# hugin project file\n#hugin_ptoversion 2\np f2 w3000 h1500 v360 n"TIFF_m c:LZW r:CROP"\nm i0\n\n' +
        '(i w\\d+ h\\d+ f\\d+ v\\S+ r\\S+ p\\S+ y\\S+( [a-egt]\\S+){5,7} n".*"\n){2}\nv r1 p1 y1\nv\n',
    ),
    line: /^c n0 N1 x\S+ y\S+ X\S+ Y\S+ t0$/,
  },
  opencv: { head: /^%YAML:1\.0\n---\nmodel: "\w+"\n/ },
  ply: { head: /^ply\nformat ascii 1\.0\ncomment In the first camera's frame/ },
  svg: {
    head: /^<\?xml .*\?>\n<svg xmlns="\S+" xmlns:xlink="\S+" viewBox="[^"]+" preserveAspectRatio="none"/,
  },
  // labelme itself indents what it saves.
  labelme: { head: /^\{"version":"[\d.]+","flags":\{\},"shapes":\[/ },
  coco: { head: /^\{"info":\{"description":"Masks by Pairfit"\}/ },
  pictureMatrices: { head: /^\{\n[^]*"pictures": \[\n {4}\{\n {6}"file": .*\n {6}"photo": [12],/ },
  comparisonText: {
    head: /^(\xef\xbb\xbf)?(Scene \/ error \(%\)|Method[ ,]+Error \(%\)[ ,]+Wrong).*\n/,
    line: /[ ,](-?[\d.]+(\*|\xe2\x80\xa0)*|-|)$|^(\*|\xe2\x80\xa0) /,
  },
  comparisonLatex: {
    head: /^% Misclassification error, by pairfit compare\n\\begin\{tabular\}\{lr+\}\n\\hline\n(Scene \/ error|Method & Error) \(\\%\) .*\n/,
    line: /^(\\hline|\\end\{tabular\}|\\multicolumn\{\d+\}\{l\}\{\\footnotesize .*|.* & (--|(\\textbf\{|\$-\$)?[\d.]+\}?(\\rlap\S+)?) \\\\)$/,
  },
  comparisonJson: { head: /^\{"truth":".*","results":\[\{"name":/ },
  // This one holds after a spreadsheet has saved it, with a byte order mark, quotes or semicolons.
  batchSummary: { head: /^\W*pair\W+status\W+model\W/ },
} satisfies Record<string, Signature>;

/** Enough for a CSV row of tracks through 10,000 frames. */
const MAX_LINE_BYTES = 2 ** 19;

/** Nothing else tells an exported image from a photo. `mark` goes just before the `end` marker. */
const IMAGE_MARKS = [
  // The capital T makes the chunk "unsafe to copy": an editor that changes the pixels drops it.
  { start: latin1("\x89PNG"), mark: emptyPngChunk("prFT"), end: emptyPngChunk("IEND") },
  // A comment segment. An editor that keeps comments moves them to the header.
  { start: latin1("\xff\xd8"), mark: latin1("\xff\xfe\0\x09Pairfit"), end: latin1("\xff\xd9") },
];

const MAT_HEADER = "MATLAB 5.0 MAT-file, written by Pairfit";
const MAT_HEADER_TEXT_BYTES = 116;

const SQLITE_HEADER = "SQLite format 3\0";

/** Where SQLite's header has the "application ID", four bytes that it leaves to the file's author. */
const SQLITE_MARK = { start: 68, end: 72 };

/** The bytes of an export, with a mark if `isOwnOutput` needs one. Other programs ignore it. */
export function markAsOwn(bytes: Uint8Array): Uint8Array {
  const file = bufferOf(bytes);
  if (startsWith(file, latin1(MAT_HEADER))) {
    return Buffer.concat([latin1(matHeaderFor(file)), file.subarray(MAT_HEADER_TEXT_BYTES)]);
  }
  if (startsWith(file, latin1(SQLITE_HEADER))) {
    const { start, end } = SQLITE_MARK;
    return Buffer.concat([file.subarray(0, start), sqliteMarkFor(file), file.subarray(end)]);
  }
  const image = IMAGE_MARKS.find(
    ({ start, end }) => startsWith(file, start) && endsWith(file, end),
  );
  if (!image) return bytes;
  return Buffer.concat([file.subarray(0, -image.end.length), image.mark, image.end]);
}

export function isOwnOutput(bytes: Uint8Array): boolean {
  const file = bufferOf(bytes);
  const head = file.toString("latin1", 0, MAX_LINE_BYTES);
  if (head.startsWith(MAT_HEADER)) {
    return head.startsWith(matHeaderFor(file)) || head.startsWith(`${MAT_HEADER} `);
  }
  if (head.startsWith(SQLITE_HEADER)) {
    return sqliteMarkFor(file).equals(file.subarray(SQLITE_MARK.start, SQLITE_MARK.end));
  }
  const image = IMAGE_MARKS.find(({ start }) => startsWith(file, start));
  if (image) return endsWith(file, Buffer.concat([image.mark, image.end]));
  return Object.values<Signature>(SIGNATURES).some(({ head: start, line }) => {
    const found = start.exec(head);
    return found && (!line || everyLine(file.subarray(found[0].length), line));
  });
}

/**
 * Whether `side` came with `output`, given that both are ours. COLMAP's keypoints are named after
 * their photo, so they may belong to the matches of another pair.
 */
export function cameWith(output: Uint8Array, side: { name: string; bytes: Uint8Array }): boolean {
  const headOf = (bytes: Uint8Array): string => bufferOf(bytes).toString("utf8", 0, MAX_LINE_BYTES);
  if (!SIGNATURES.colmapKeypoints.head.test(headOf(side.bytes))) return true;
  const photos = headOf(output).split("\n")[0].split(" ");
  return photos.some((photo) => `${photo}.txt` === side.name);
}

/** `save -append` keeps a file's header, so the size in it tells whether variables were added. */
function matHeaderFor(file: Buffer): string {
  return `${MAT_HEADER}, ${file.length} bytes`.padEnd(MAT_HEADER_TEXT_BYTES);
}

/** A checksum of all else, since COLMAP keeps the mark when it adds to the database. */
function sqliteMarkFor(file: Buffer): Buffer {
  const mark = Buffer.alloc(SQLITE_MARK.end - SQLITE_MARK.start);
  mark.writeUInt32BE(
    crc32(file.subarray(SQLITE_MARK.end), crc32(file.subarray(0, SQLITE_MARK.start))),
  );
  return mark;
}

function everyLine(file: Buffer, pattern: RegExp): boolean {
  for (let start = 0, end; start < file.length; start = end + 1) {
    end = file.indexOf("\n", start);
    if (end < 0 || end - start > MAX_LINE_BYTES) return false;
    if (end > start && !pattern.test(file.toString("latin1", start, end))) return false;
  }
  return true;
}

function emptyPngChunk(type: string): Buffer {
  const chunk = latin1(`\0\0\0\0${type}\0\0\0\0`);
  chunk.writeUInt32BE(crc32(type), 8);
  return chunk;
}

function latin1(text: string): Buffer {
  return Buffer.from(text, "latin1");
}

function bufferOf({ buffer, byteOffset, byteLength }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

function startsWith(file: Buffer, start: Buffer): boolean {
  return file.subarray(0, start.length).equals(start);
}

function endsWith(file: Buffer, end: Buffer): boolean {
  return file.subarray(-end.length).equals(end);
}
