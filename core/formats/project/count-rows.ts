const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from(
  '"\\[]{}',
  (mark) => mark.charCodeAt(0),
);

/** A row is a list, in a list, in the file's object. Nothing else in a project is. */
const ROW_DEPTH = 3;

/** The rows of a project, without parsing it. It stops counting once there are more than `most`. */
export function countRows(bytes: Uint8Array, most: number): number {
  let [rows, depth, isInText, isInList] = [0, 0, false, false];
  for (let at = 0; at < bytes.length && rows <= most; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) isInText = !isInText;
    else if (isInText) at += Number(byte === BACKSLASH);
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (++depth === ROW_DEPTH - 1) isInList = byte === OPEN_LIST;
      rows += Number(depth === ROW_DEPTH && isInList && byte === OPEN_LIST);
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
  }
  return rows;
}
