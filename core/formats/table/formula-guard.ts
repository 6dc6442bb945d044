/** A spreadsheet runs a cell that starts with one of these as a formula, unless `'` comes first. */
const FORMULA = /^'*[=+\-@\t\r]/;

export function guardText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unguardText(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
