/** MAT-file version 5, which MATLAB 5 to 7.2 and `save -v7` write. Only what is asked for is unpacked. */
import { decodeNumbers, sizeOf, type ElementType } from "../arrays/stored-array.ts";
import { ByteReader, latin1 } from "../bytes/binary.ts";
import { inflateExactly, inflateHead } from "../bytes/inflate.ts";
import { checkUnpackedSize, damaged } from "../format-error.ts";
import { POINT_CLASS, propertiesOf } from "./objects.ts";
import { checkNestedCount, type Variable } from "./scopes.ts";
import { CLASS, ELEMENT, HEADER_BYTES, paddingAfter, TAG_BYTES } from "./v5.ts";

const ELEMENT_TYPES: Partial<Record<number, ElementType>> = {
  [ELEMENT.int8]: "i1",
  [ELEMENT.uint8]: "u1",
  [ELEMENT.int16]: "i2",
  [ELEMENT.uint16]: "u2",
  [ELEMENT.int32]: "i4",
  [ELEMENT.uint32]: "u4",
  [ELEMENT.single]: "f4",
  [ELEMENT.double]: "f8",
  [ELEMENT.int64]: "i8",
  [ELEMENT.uint64]: "u8",
  [ELEMENT.utf8]: "u1",
  [ELEMENT.utf16]: "u2",
  [ELEMENT.utf32]: "u4",
};

const OTHER_KINDS: Partial<Record<number, string>> = {
  [CLASS.cell]: "cell array",
  [CLASS.struct]: "struct",
  [CLASS.char]: "text",
  [CLASS.sparse]: "sparse",
};

const COMPLEX_FLAG = 0x800;

/** An instance of a class, such as a table or a string. It has a name but no shape. */
const OPAQUE_CLASS = 17;

/** Holds a matrix's tag, flags, shape and name. */
const MATRIX_HEAD_BYTES = 512;

/** Far more than MATLAB allows. */
const MAX_NAME_BYTES = 4_096;

/** A field or cell that was never set is an element with no content at all. */
const EMPTY = {
  shape: [0, 0],
  kind: "number",
  isColumnMajor: true,
  values: () => new Uint8Array(),
};

/** A matrix element, perhaps still compressed. */
interface Matrix {
  readonly size: number;
  /** What follows its tag, or the start of that. */
  readonly head: Uint8Array;
  whole(): Uint8Array;
}

interface MatFile {
  readonly littleEndian: boolean;
  objectCells(): Variable[];
}

export function readV5(bytes: Uint8Array): Variable[] {
  const order = latin1(bytes.subarray(HEADER_BYTES - 2, HEADER_BYTES));
  if (order !== "IM" && order !== "MI") throw damaged("its header is not that of a MAT file");
  const reader = new ByteReader(bytes, order === "IM", HEADER_BYTES);
  const arrays: Variable[] = [];
  let cells: Variable[] | undefined;
  const file: MatFile = {
    littleEndian: reader.littleEndian,
    objectCells: () =>
      (cells ??= readObjectCells(
        arrays.findLast(({ name }) => name === ""),
        file,
      )),
  };
  let unpacked = 0;
  while (reader.remaining > 0) {
    const matrix = nextMatrix(reader);
    checkUnpackedSize((unpacked += matrix.size));
    if (matrix.size > 0) arrays.push(toVariable(matrix, file));
  }
  // MATLAB keeps the properties of objects in a last variable that has no name.
  return arrays.filter(({ name }) => name !== "");
}

function nextMatrix(reader: ByteReader): Matrix {
  const type = reader.uint32();
  const data = reader.take(reader.uint32());
  if (type === ELEMENT.matrix) return { size: data.length, head: data, whole: () => data };
  if (type !== ELEMENT.compressed) throw damaged("a variable is of no known type");

  const head = inflateHead(data, MATRIX_HEAD_BYTES, "zlib");
  const tag = new ByteReader(head, reader.littleEndian);
  if (tag.uint32() !== ELEMENT.matrix) throw damaged("a variable is of no known type");
  const size = tag.uint32();
  const whole = (): Uint8Array =>
    inflateExactly(data, TAG_BYTES + size, "zlib").subarray(TAG_BYTES);
  return { size, head: head.subarray(TAG_BYTES), whole };
}

/** The last variable's bytes are a small MAT file, with one struct that holds the wrapper. */
function readObjectCells(last: Variable | undefined, { littleEndian }: MatFile): Variable[] {
  if (last?.kind !== "number") return [];
  const reader = new ByteReader(new Uint8Array(last.values()), littleEndian, TAG_BYTES);
  const struct = nextVariable(reader, { littleEndian, objectCells: () => [] });
  const wrapper = struct.elements?.()[0]?.find(({ name }) => name === "MCOS");
  return wrapper?.elements?.().flat() ?? [];
}

/** After an object's name come its kind of class, the class's name, and a matrix. */
function readObject(name: string, reader: ByteReader, file: MatFile): Variable {
  const object = { ...EMPTY, name, kind: "object" };
  nextElement(reader);
  const className = latin1(nextElement(reader).data);
  let matrix: Variable | undefined;
  const content = (): Variable => (matrix ??= nextVariable(reader, file));
  if (className === "FileWrapper__") {
    const elements = (): Variable[][] => content().elements?.() ?? [];
    return name === "" ? { ...object, elements } : object;
  }
  if (!POINT_CLASS.test(className)) return object;
  const elements = (): Variable[][] => [
    propertiesOf(content(), file.objectCells(), file.littleEndian),
  ];
  return { ...object, kind: "struct", shape: [1, 1], elements };
}

function nextVariable(reader: ByteReader, file: MatFile): Variable {
  const { type, data } = nextElement(reader);
  if (type !== ELEMENT.matrix) throw damaged("a variable is of no known type");
  const matrix = { size: data.length, head: data, whole: () => data };
  return data.length > 0 ? toVariable(matrix, file) : { ...EMPTY, name: "" };
}

function toVariable(matrix: Matrix, file: MatFile): Variable {
  const { littleEndian } = file;
  const reader = new ByteReader(matrix.head, littleEndian);
  const flags = new ByteReader(nextElement(reader).data, littleEndian).uint32();
  const arrayClass = flags & 0xff;
  const lengths = arrayClass === OPAQUE_CLASS ? new Uint8Array() : nextElement(reader).data;
  const shape = [...decodeNumbers(lengths, "u4", lengths.length >> 2, littleEndian)];
  const name = latin1(nextElement(reader).data);
  const isNumeric = arrayClass >= CLASS.double && arrayClass <= CLASS.uint64;
  const numeric = flags & COMPLEX_FLAG ? "complex" : "number";
  const isStruct = arrayClass === CLASS.struct;
  const body = (): ByteReader => new ByteReader(matrix.whole(), littleEndian, reader.offset);
  if (arrayClass === OPAQUE_CLASS) return readObject(name, body(), file);
  return {
    ...((isStruct || arrayClass === CLASS.cell) && {
      elements: () => readElements(body(), sizeOf(shape), isStruct, file),
    }),
    name,
    shape,
    kind: isNumeric ? numeric : (OTHER_KINDS[arrayClass] ?? "object"),
    isColumnMajor: true,
    values() {
      if (matrix.size > reader.offset + TAG_BYTES + 8 * sizeOf(shape)) {
        throw damaged("an array is not of its declared size");
      }
      // MATLAB stores numbers in the smallest type that holds them, whatever their class.
      const { type, data } = nextElement(body());
      const elementType = ELEMENT_TYPES[type];
      if (!elementType) throw damaged("an array is of no known type");
      if (type === ELEMENT.utf8 && data.length > sizeOf(shape)) {
        return Uint32Array.from(new TextDecoder().decode(data), (it) => it.codePointAt(0) ?? 0);
      }
      return decodeNumbers(data, elementType, sizeOf(shape), littleEndian);
    },
  };
}

function readElements(
  reader: ByteReader,
  count: number,
  isStruct: boolean,
  file: MatFile,
): Variable[][] {
  const names = isStruct ? readFieldNames(reader) : [""];
  checkNestedCount(count * names.length);
  return Array.from({ length: count }, () =>
    names.map((name) => ({ ...nextVariable(reader, file), name })),
  );
}

/** The names have a fixed width, and end at their first NUL. */
function readFieldNames(reader: ByteReader): string[] {
  const width = new ByteReader(nextElement(reader).data, reader.littleEndian).uint32();
  const { data } = nextElement(reader);
  const count = data.length === 0 ? 0 : Math.floor(data.length / width);
  if (width > MAX_NAME_BYTES) throw damaged("a struct has impossible field names");
  checkNestedCount(count);
  return Array.from(
    { length: count },
    (_, at) => latin1(data.subarray(at * width, (at + 1) * width)).split("\0")[0],
  );
}

function nextElement(reader: ByteReader): { type: number; data: Uint8Array } {
  const word = reader.uint32();
  // Up to four bytes of data share the tag, with their length in the upper half of the type.
  if (word > 0xffff) return { type: word & 0xffff, data: reader.take(4).subarray(0, word >>> 16) };
  const data = reader.take(reader.uint32());
  reader.skip(Math.min(paddingAfter(data.length), reader.remaining));
  return { type: word, data };
}
