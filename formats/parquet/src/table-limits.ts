// What a Parquet table cannot be, whether it is read or written.
import { type Field, formatType, isInterval, type LogicalType, MillraceError, quote } from '@millrace/core';
import { MAX_DEPTH } from './layout.js';

export function checkTypes(columns: readonly Field[]): void {
  const check = (type: LogicalType, column: string, depth: number): void => {
    if (depth > MAX_DEPTH) {
      throw new MillraceError('LIMIT_EXCEEDED', `In Parquet, column ${quote(column)} has over ${MAX_DEPTH} levels.`);
    }
    if (isInterval(type) || type.kind === 'NULL' || (type.kind === 'ROW' && type.fields.length === 0)) {
      const message = `The Parquet format cannot hold the ${formatType(type)} in column ${quote(column)}.`;
      const hint = isInterval(type) ? 'Store a number of months or milliseconds instead.' : undefined;
      throw new MillraceError('VALIDATION', message, { hint });
    }
    if (type.kind === 'ROW') for (const field of type.fields) check(field.type, column, depth + 1);
    if (type.kind === 'ARRAY' || type.kind === 'MULTISET') check(type.element, column, depth + 2);
    if (type.kind === 'MAP') for (const part of [type.key, type.value]) check(part, column, depth + 2);
  };
  for (const { name, type } of columns) check(type, name, 1);
}

export function refuseMessages(): never {
  throw new MillraceError('UNSUPPORTED', 'The Parquet format has only whole files, and no messages.', {
    hint: "Use it with the 'filesystem' or 'hive' connector. For messages, use a format such as 'avro' or 'json'.",
  });
}
