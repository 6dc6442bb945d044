/**
 * Messages from `core` and `host` are worded for the command line. The page needs their flags to tell
 * which read option is in question, and a batch stores them as they are. So they are reworded here,
 * just before they are shown.
 */

/** The fields of the dialog of read options, by their flags. */
export const READ_OPTION_TITLES = {
  arrays: "Arrays",
  axes: "Axes of the tracks",
  columns: "Columns",
  coordinates: "Coordinates",
  decimal: "Decimal mark",
  encoding: "Text encoding",
  "matched-size": "Size when matched",
  model: "Model",
};

const OPTIONS = Object.keys(READ_OPTION_TITLES).join("|");

/** Not within a longer word, nor the start of a file's name. */
const READ_OPTION = new RegExp(String.raw`(?<!\S)--(${OPTIONS})(?![\w-]|\.\w)`, "g");

/** In this order. Then each read option that is left gets its field's title. */
const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  // The message has already said what to do in the window.
  [/, or (give|add|name [a-z ]+ with) --(focal|photos|with-photos|features)\b/g, ""],
  [/, or add --overwrite(, which|\. That) .*?\.bak copy[^.]*/g, ""],
  [/, as with --frames \S+\./g, "."],
  [/Add its folder with --root/g, "Start Pairfit in a folder that holds it"],
  [/another --model or a higher --detail/g, "another model, or More structures"],
  [/Try --model (\w+)/g, "Try the $1 model"],
  [/Give --(pair|to) one of/g, "Choose one of"],
  [/\n {2}--pair \S+ {2}/g, " · "],
  [/--find-more needs/g, "Finding more needs"],
  [/--ignore (is|needs)/g, "A region to ignore $1"],
  // The dialog lists the candidates.
  [/Choose with (--arrays|--axes) .*\.$/g, "Choose one under $1."],
  [/--decimal (point|comma)/g, "a decimal $1"],
  [/give --decimal/g, "set --decimal"],
  [/give (--arrays|--coordinates|--encoding) (?=\S)/g, "set $1 to "],
  [/Use --model /g, "Set --model to "],
  [/as in --arrays /g, "under --arrays, as "],
  [new RegExp(` (?:with|in) (--(?:${OPTIONS}))`, "g"), " under $1"],
];

export function withoutFlags(message: string): string {
  return REWORDINGS.reduce(
    (text, [flagged, plain]) => text.replace(flagged, plain),
    message,
  ).replace(
    READ_OPTION,
    (_, flag: keyof typeof READ_OPTION_TITLES) => `“${READ_OPTION_TITLES[flag]}”`,
  );
}
