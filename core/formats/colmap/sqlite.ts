import initSqlJs, { type Database, type SqlValue } from "sql.js";
import type { NamedBytes, ReadContext } from "../format.ts";
import { checkUnpackedSize, damaged, printable } from "../format-error.ts";
import { withLogApplied } from "./write-ahead-log.ts";

export type Query = (sql: string, ...parameters: SqlValue[]) => SqlValue[][];

/** The two bytes of the header that hold 2 in write-ahead mode, and 1 for a file that is whole. */
const JOURNAL_MODE = { start: 18, end: 20, whole: 1 };

/** Opens a copy in memory, so the user's database is never locked or written. */
export async function withDatabase<Result>(
  file: NamedBytes,
  context: ReadContext,
  use: (query: Query) => Result,
): Promise<Result> {
  checkUnpackedSize(file.bytes.length);
  const log = await context.readBeside?.(`${file.name}-wal`);
  const copy = withLogApplied(file.bytes, log ?? new Uint8Array());
  copy.fill(JOURNAL_MODE.whole, JOURNAL_MODE.start, JOURNAL_MODE.end);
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
