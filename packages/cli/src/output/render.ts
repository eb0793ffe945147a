import { type Field, printable, type RowData, type RowKind, rowConverter } from '@millrace/core';
import { type Outcome, tableauOf } from '@millrace/table/internal';
import type { OutputStyle } from '../arguments.js';
import { csvHeader, csvLine } from './csv.js';
import { jsonLine } from './json.js';

type LinePrinter = (row: RowData, kind: RowKind) => string;

/** A result's text, in pieces as its rows come. */
export async function* render(outcome: Outcome, style: OutputStyle): AsyncGenerator<string> {
  if (style === 'tableau') return yield* tableauOf(outcome);
  const { fields } = outcome;
  const op = style !== 'rows' && outcome.kind === 'query' && (await outcome.mayUpdate()) ? opName(fields) : undefined;
  const print = style === 'rows' ? rowLine(fields) : style === 'csv' ? csvLine(fields, op) : jsonLine(fields, op);
  // A file or a pipe gets the data as it is.
  const show = process.stdout.isTTY ? printable : String;
  if (style === 'csv') yield `${show(csvHeader(fields, op))}\n`;
  for await (const { rows, kinds } of outcome.batches()) {
    yield rows.map((row, i) => `${show(print(row, kinds?.[i] ?? '+I'))}\n`).join('');
  }
}

function rowLine(fields: readonly Field[]): LinePrinter {
  const toRow = rowConverter(fields);
  return (row, kind) => toRow(row, kind).toString();
}

/** The name of the column that holds a row's kind, which must not be one of the result's. */
function opName(fields: readonly Field[]): string {
  let op = 'op';
  while (fields.some(({ name }) => name === op)) op = `_${op}`;
  return op;
}
