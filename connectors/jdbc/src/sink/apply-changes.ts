import type { CellRow, JdbcConnection, Statement } from '../dialect.js';
import { sizeOf } from '../row-size.js';
import { Conditions } from '../table/conditions.js';
import type { JdbcTable, OpenTable } from '../table/jdbc-table.js';
import { encodeRow } from '../table/rows.js';
import type { ChangeBuffer } from './change-buffer.js';

/** Well below the 4 MiB that older MySQL servers take in a packet, even at three bytes a character. */
const MAX_STATEMENT_BYTES = 1 << 20;
const MAX_STATEMENT_ROWS = 4096;
/** From 1,000 on, MariaDB turns a list into a sub-query, for which a DELETE uses no index. */
const MAX_LISTED_KEYS = 512;

/**
 * Gives the function that writes a flush. Each is a transaction, so that a failed one can be repeated, and so that one
 * which a killed job left waiting for a lock can never overwrite the rows of the job that follows.
 */
export function changeApplier(table: JdbcTable, open: OpenTable): (changes: ChangeBuffer) => Promise<void> {
  const { dialect, context } = table;
  const name = table.options['table-name'];
  const columns = context.columns.map((_, index) => open.column(index));
  const key = context.primaryKey.map((index) => columns[index]);
  const rowsPerInsert = Math.min(MAX_STATEMENT_ROWS, Math.floor(dialect.maxValues / columns.length));
  const keysPerDelete = Math.min(dialect.delete ? MAX_STATEMENT_ROWS : MAX_LISTED_KEYS, rowsPerInsert);

  function deletion(keys: readonly CellRow[]): Statement {
    if (dialect.delete !== undefined) return dialect.delete(open.sql, key, keys);
    const conditions = new Conditions(dialect);
    return { sql: `DELETE FROM ${open.sql} WHERE ${conditions.anyOf(key, keys)}`, values: conditions.values };
  }

  return (changes) => {
    const deleted = changes.deletedKeys.map((values) => encodeRow(name, key, values));
    const added = changes.additions.map((row) => encodeRow(name, columns, row));

    const transact = async (connection: JdbcConnection, maxRows: number): Promise<void> => {
      await connection.query({ sql: 'BEGIN' });
      // First, so that a row which gives up a unique value makes room for the one that takes it.
      for (const keys of chunks(deleted, keysPerDelete)) await connection.query(deletion(keys));
      for (const rows of chunks(added, maxRows)) await connection.query(dialect.insert(open.sql, columns, key, rows));
      await connection.query({ sql: 'COMMIT' });
    };
    return open.session.run((connection) =>
      transact(connection, rowsPerInsert).catch(async (error) => {
        if (dialect.classify(error) !== 'same-key') throw error;
        await connection.query({ sql: 'ROLLBACK' });
        await transact(connection, 1);
      }),
    );
  };
}

function* chunks(rows: readonly CellRow[], maxRows: number): Iterable<readonly CellRow[]> {
  for (let start = 0, end = 0; start < rows.length; start = end) {
    const last = Math.min(start + maxRows, rows.length);
    for (let bytes = 0; end < last && bytes < MAX_STATEMENT_BYTES; end++) bytes += sizeOf(rows[end]);
    yield rows.slice(start, end);
  }
}
