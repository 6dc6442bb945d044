/** Opens an SQLite database in memory, with the transactions of its write-ahead log. */
import initSqlJs, { type Database, type SqlValue } from "sql.js";
import { ByteReader } from "../bytes/binary.ts";
import { checkUnpackedSize, damaged, printable } from "../format-error.ts";
import type { NamedBytes, ReadContext } from "../format.ts";

export type Query = (sql: string, ...parameters: SqlValue[]) => SqlValue[][];

/** The two bytes of the header that hold 2 in write-ahead mode, and 1 in rollback mode. */
const JOURNAL_MODE = { start: 18, end: 20, rollback: 1 };

/** Opens a copy in memory, so the user's database is never locked or written. */
export async function withDatabase<Result>(
  file: NamedBytes,
  context: ReadContext,
  use: (query: Query) => Result,
): Promise<Result> {
  checkUnpackedSize(file.bytes.length);
  const log = await context.readBeside?.(`${file.name}-wal`);
  const copy = withLogApplied(file.bytes, log ?? new Uint8Array());
  copy.fill(JOURNAL_MODE.rollback, JOURNAL_MODE.start, JOURNAL_MODE.end);
  const database = new (await initSqlJs()).Database(copy);
  try {
    return use((sql, ...parameters) => run(database, sql, parameters));
  } finally {
    database.close();
  }
}

function run(database: Database, sql: string, parameters: SqlValue[]): SqlValue[][] {
  try {
    return database.exec(sql, parameters).at(0)?.values ?? [];
  } catch (error) {
    throw damaged(
      `SQLite says: ${printable(error instanceof Error ? error.message : String(error))}`,
    );
  }
}

/** Plus 1 if the checksums add big-endian words. */
const SIGNATURE = 0x377f0682;

const HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;

type Checksum = readonly [number, number];

/**
 * A copy of the database as of the log's last committed transaction. While COLMAP runs, or after it
 * is killed, its latest matches are in `<database>-wal`. See "The Write-Ahead Log" in SQLite's
 * "Database File Format".
 */
function withLogApplied(database: Uint8Array, log: Uint8Array): Uint8Array {
  const { pages, pageSize, pageCount } = committedPages(log);
  if (pageCount === 0) return new Uint8Array(database);
  checkUnpackedSize(pageCount * pageSize);
  const copy = new Uint8Array(pageCount * pageSize);
  copy.set(database.subarray(0, copy.length));
  for (const [number, page] of pages) {
    if (number >= 1 && number <= pageCount) copy.set(page, (number - 1) * pageSize);
  }
  return copy;
}

interface Committed {
  readonly pages: [number: number, page: Uint8Array][];
  readonly pageSize: number;
  /** The database's length in pages; 0 if the log holds no committed transaction. */
  pageCount: number;
}

function committedPages(log: Uint8Array): Committed {
  const reader = new ByteReader(log, false);
  const [signature, , pageSize] = log.length < HEADER_BYTES ? [0, 0, 0] : words(reader, 3);
  const committed: Committed = { pages: [], pageSize, pageCount: 0 };
  if ((signature & ~1) !== SIGNATURE || pageSize % 8 !== 0) return committed;
  const littleEndian = signature === SIGNATURE;
  let checksum = extend([0, 0], log.subarray(0, HEADER_BYTES - 8), littleEndian);
  const pending: Committed["pages"] = [];
  reader.offset = HEADER_BYTES;
  while (reader.remaining >= FRAME_HEADER_BYTES + pageSize) {
    const start = log.subarray(reader.offset, reader.offset + 8);
    const [number, pageCount, , , ...expected] = words(reader, 6);
    const page = reader.take(pageSize);
    // The checksum runs on from the header's salt, so it also ends the log at a stale frame.
    checksum = extend(extend(checksum, start, littleEndian), page, littleEndian);
    if (checksum.join() !== expected.join()) break;
    pending.push([number, page]);
    if (pageCount === 0) continue;
    for (const frame of pending.splice(0)) committed.pages.push(frame);
    committed.pageCount = pageCount;
  }
  return committed;
}

function words(reader: ByteReader, count: number): number[] {
  return Array.from({ length: count }, () => reader.uint32());
}

function extend([first, second]: Checksum, bytes: Uint8Array, littleEndian: boolean): Checksum {
  const reader = new ByteReader(bytes, littleEndian);
  while (reader.remaining > 0) {
    first = (first + reader.uint32() + second) >>> 0;
    second = (second + reader.uint32() + first) >>> 0;
  }
  return [first, second];
}
