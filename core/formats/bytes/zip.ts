/**
 * Lists a zip archive and unpacks entries on demand. fflate's own reader checks neither an entry's
 * checksum nor that it keeps to its declared size.
 */
import { checkUnpackedSize, damaged, FormatError } from "../format-error.ts";
import { ByteReader } from "./binary.ts";
import { crc32 } from "./checksums.ts";
import { inflateExactly, inflateHead } from "./inflate.ts";

const SIGNATURE = { end: 0x06054b50, directoryEntry: 0x02014b50 };
const METHOD = { stored: 0, deflated: 8 };
const ENCRYPTED_FLAG = 1;

/** The last record, which a comment may follow. */
const END = { bytes: 22, maxCommentBytes: 0xffff };

/** A 32-bit field with this value has its real one in the entry's Zip64 extension. */
const ZIP64 = { marker: 0xffffffff, extensionId: 1 };

export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  head(length: number): Uint8Array;
  whole(): Uint8Array;
}

export function listZip(bytes: Uint8Array): ZipEntry[] {
  const end = new ByteReader(bytes, true, findEnd(bytes) + 10);
  const count = end.uint16();
  end.skip(4);
  const directory = new ByteReader(bytes, true, end.uint32());
  const entries = Array.from({ length: count }, () => nextEntry(directory, bytes));
  checkUnpackedSize(entries.reduce((sum, { size }) => sum + size, 0));
  return entries;
}

function findEnd(bytes: Uint8Array): number {
  const last = bytes.length - END.bytes;
  for (let at = last; at >= Math.max(0, last - END.maxCommentBytes); at--) {
    if (new ByteReader(bytes, true, at).uint32() === SIGNATURE.end) return at;
  }
  throw damaged("the archive has no directory");
}

function nextEntry(directory: ByteReader, archive: Uint8Array): ZipEntry {
  if (directory.uint32() !== SIGNATURE.directoryEntry) throw damaged("its directory is broken");
  directory.skip(4);
  const [flags, method] = [directory.uint16(), directory.uint16()];
  directory.skip(4);
  const [checksum, packedSize32, size32] = [
    directory.uint32(),
    directory.uint32(),
    directory.uint32(),
  ];
  const [nameBytes, extraBytes, commentBytes] = [
    directory.uint16(),
    directory.uint16(),
    directory.uint16(),
  ];
  directory.skip(8);
  const offset32 = directory.uint32();
  const name = new TextDecoder().decode(directory.take(nameBytes));
  const [size, packedSize, offset] = widen(
    [size32, packedSize32, offset32],
    directory.take(extraBytes),
  );
  directory.skip(commentBytes);
  if (flags & ENCRYPTED_FLAG || !Object.values(METHOD).includes(method)) {
    throw new FormatError("it is encrypted, or packed in a way that numpy.savez does not use.");
  }

  // The entry's own header ends with the lengths of a name and of extensions, and then those.
  const local = new ByteReader(archive, true, offset + 26);
  local.skip(local.uint16() + local.uint16());
  const packed = local.take(packedSize);
  const isStored = method === METHOD.stored;
  return {
    name,
    size,
    head: (length) => (isStored ? packed.subarray(0, length) : inflateHead(packed, length)),
    whole() {
      const bytes = isStored ? packed : inflateExactly(packed, size);
      if (crc32(bytes) !== checksum) throw damaged("a checksum is wrong");
      return bytes;
    },
  };
}

function widen(fields: readonly number[], extensions: Uint8Array): readonly number[] {
  if (!fields.includes(ZIP64.marker)) return fields;
  const reader = new ByteReader(extensions, true);
  while (reader.uint16() !== ZIP64.extensionId) reader.skip(reader.uint16());
  reader.skip(2);
  return fields.map((field) => (field === ZIP64.marker ? reader.uint64() : field));
}
