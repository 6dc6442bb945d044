/** The sets of arrays inside a file's structs and cell arrays, any of which may be a pair. */
import { whole } from "../../counting.ts";
import { sizeOf, type StoredArray } from "../arrays/stored-array.ts";
import { FormatError, printable } from "../format-error.ts";

export interface Variable extends StoredArray {
  /** Only of a struct, whose elements are their fields, or of a cell array, whose are one array each. */
  elements?(): Variable[][];
}

export interface Scope {
  /** As MATLAB would write it: `data.scenes(2)`. Empty for the file itself. */
  readonly path: string;
  readonly arrays: readonly Variable[];
}

/** As deep as `results.scenes(2).matches{1}`. */
const MAX_DEPTH = 3;

/** Room for thousands of pairs. It also stops at cyclic references. */
const MAX_NESTED_ARRAYS = 20_000;

export function checkNestedCount(count: number): void {
  if (count <= MAX_NESTED_ARRAYS) return;
  throw new FormatError(
    `its structs and cell arrays have over ${whole(MAX_NESTED_ARRAYS)} entries. ` +
      "Save the matches as one matrix.",
  );
}

/** Every scope inside these variables. The search does not descend into one that `isPair`. */
export function scopesInside(
  variables: readonly Variable[],
  isPair: (scope: Scope) => boolean,
): Scope[] {
  let count = 0;
  const elementsOf = (container: Variable): Variable[][] => {
    checkNestedCount((count += sizeOf(container.shape)));
    const elements = container.elements?.() ?? [];
    checkNestedCount((count += Math.max(0, elements.flat().length - elements.length)));
    return elements;
  };
  const search = (scope: Scope, depth: number): Scope[] =>
    [...structScopes(scope, elementsOf), ...cellScopes(scope, elementsOf)].flatMap((inner) =>
      isPair(inner) || depth === MAX_DEPTH ? [inner] : [inner, ...search(inner, depth + 1)],
    );
  return search({ path: "", arrays: variables }, 1);
}

type Unpack = (container: Variable) => Variable[][];

function structScopes({ path, arrays }: Scope, elementsOf: Unpack): Scope[] {
  return arrays
    .filter(({ kind }) => kind === "struct")
    .flatMap((struct) =>
      elementsOf(struct).map((fields, index, all) => ({
        path: pathTo(path, struct) + (all.length > 1 ? `(${index + 1})` : ""),
        arrays: fields,
      })),
    );
}

/** Cell arrays of one length go together, as `matches{k}` and `labels{k}` do. */
function cellScopes({ path, arrays }: Scope, elementsOf: Unpack): Scope[] {
  const cells = arrays.filter(({ kind }) => kind === "cell array");
  const lengths = new Set(cells.map(({ shape }) => sizeOf(shape)));
  return [...lengths].flatMap((length) => {
    const alike = cells.filter(({ shape }) => sizeOf(shape) === length);
    const contents = alike.map((cell) =>
      elementsOf(cell).map(([array]) => ({ ...array, name: cell.name })),
    );
    const name = pathTo(path, alike[0]);
    const views = contents.filter(areTwoViews);
    if (views.length === 1) {
      // The names that `numpy.savez` gives to two views.
      return { path: name, arrays: views[0].map((view, at) => ({ ...view, name: `arr_${at}` })) };
    }
    return contents[0].map((_, index) => ({
      path: `${name}{${index + 1}}`,
      arrays: contents.flatMap((content) => content[index] ?? []),
    }));
  });
}

/** `{points1, points2}`. */
function areTwoViews(content: readonly Variable[]): boolean {
  const [first, second] = content.map(({ shape }) => shape);
  return (
    content.length === 2 &&
    content.every(({ kind }) => kind === "number") &&
    first.join() === second.join() &&
    first.length === 2 &&
    [2, 3].includes(Math.min(...first)) &&
    Math.max(...first) > 3
  );
}

function pathTo(path: string, { name }: Variable): string {
  // A cell's content has the cell's name, which the path has already.
  if (path.endsWith("}")) return path;
  return (path && `${path}.`) + printable(name);
}
