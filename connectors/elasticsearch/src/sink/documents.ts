import type { Field, Format, LogicalType, RowData } from '@millrace/core';
import { parseJson } from '../client/json.js';
import { checkHoldsRows } from '../options.js';

export interface DocumentEncoder {
  /** Gives one line of JSON, or undefined where the format gives no JSON object. */
  encode(row: RowData): Uint8Array | undefined;
  /** Whether all documents have the same fields, at every depth where they are not NULL. */
  readonly hasFixedFields: boolean;
}

export function documentEncoder(format: Format, columns: readonly Field[]): DocumentEncoder {
  const encoding = format.encoding();
  checkHoldsRows(format, encoding.changelogMode);
  const encoder = encoding.createEncoder(columns);
  const encode = (row: RowData): Uint8Array => encoder.encodeMessage(row, '+I') ?? new Uint8Array();
  if (format.identifier !== 'json') return { encode: (row) => asOneLine(encode(row)), hasFixedFields: false };
  const writesNulls = encode(columns.map(() => null)).length > '{}'.length;
  return { encode, hasFixedFields: writesNulls && !columns.some(({ type }) => holdsMap(type)) };
}

function holdsMap(type: LogicalType): boolean {
  if (type.kind === 'ROW') return type.fields.some((field) => holdsMap(field.type));
  return type.kind === 'MAP' || type.kind === 'MULTISET';
}

/** With a format such as `raw` the text is the user's, and must not pass for further actions of the request. */
function asOneLine(message: Uint8Array): Uint8Array | undefined {
  const text = Buffer.from(message).toString();
  const value = parseJson(text);
  return value === undefined || Array.isArray(value) ? undefined : Buffer.from(text.replace(/[\r\n]/g, ' '));
}
