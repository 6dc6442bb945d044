/**
 * Lists a zip archive with zip.js. Entries stay compressed until they are asked for, since a
 * matcher's file is mostly descriptors that Pairfit never reads.
 */
import { crc32 } from "@exodus/bytes/crc.js";
import { type FileEntry, Uint8ArrayReader, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { checkUnpackedSize, damaged, FormatError } from "../format-error.ts";
import { inflateExactly, inflateHead } from "./inflate.ts";

const METHOD = { stored: 0, deflated: 8 };

/** Entries are only read into memory, so any name is safe. */
const OPTIONS = { useWebWorkers: false, strictness: "tolerant" } as const;

export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  head(length: number): Uint8Array;
  whole(): Uint8Array;
}

export async function listZip(bytes: Uint8Array): Promise<ZipEntry[]> {
  const reader = new ZipReader(new Uint8ArrayReader(bytes), OPTIONS);
  const files = (await reader.getEntries().catch(refuse)).filter((entry) => !entry.directory);
  checkUnpackedSize(files.reduce((sum, file) => sum + file.uncompressedSize, 0));
  return Promise.all(files.map((file) => toEntry(file, bytes)));
}

async function toEntry(file: FileEntry, archive: Uint8Array): Promise<ZipEntry> {
  const { filename: name, uncompressedSize: size, compressionMethod } = file;
  if (file.encrypted || !Object.values(METHOD).includes(compressionMethod)) {
    throw new FormatError("it is encrypted, or compressed in a way that numpy.savez does not use.");
  }
  // With this option zip.js locates the data and checks its bounds, but copies none of it.
  await file.getData(new WritableStream(), { checkOverlappingEntryOnly: true }).catch(refuse);
  const data = archive.subarray(file.localDirectory?.dataOffset).subarray(0, file.compressedSize);
  const isStored = compressionMethod === METHOD.stored;
  return {
    name,
    size,
    head: (length) => (isStored ? data.subarray(0, length) : inflateHead(data, length, "raw")),
    whole() {
      const bytes = isStored ? data : inflateExactly(data, size, "raw");
      if (crc32(bytes) !== file.crc32) throw damaged("a checksum is wrong");
      return bytes;
    },
  };
}

function refuse(error: Error): never {
  throw damaged(`zip: ${error.message}`);
}
