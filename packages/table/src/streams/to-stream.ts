import { type ChangelogMode, epochMillisOf, rowConverter, type Sink, type Whole } from '@millrace/core';
import { analyzeQuery } from '@millrace/planner';
import type * as ast from '@millrace/sql';
import { invalid } from '../api/arguments.js';
import { defineTable } from '../api/descriptors.js';
import { type Relation, sourceOf } from '../api/relation.js';
import { column, insertInto, item, select } from '../api/syntax.js';
import { build } from '../api/turns.js';
import { unlessAborted } from '../results/abort.js';
import { anonymousTable } from '../session/pins.js';
import type { Session } from '../session/session.js';
import type { Fan } from './channel.js';
import type { Emit } from './chunk.js';
import { physicalFields } from './element-fields.js';
import type { QueryNode, QueryOutput } from './nodes.js';

export interface Conversion {
  /** Left out, the stream has whatever kinds the query sends. */
  readonly changelogMode?: ChangelogMode | undefined;
  readonly schema?: ast.TableSchema | undefined;
}

export function queryNode(session: Session, relation: Promise<Relation>, conversion: Conversion): QueryNode {
  const output = build(session, async () => outputOf(session, await relation, conversion));
  // A stream that nobody runs fails nothing.
  output.catch(() => {});
  return { kind: 'query', session, output };
}

async function outputOf(
  session: Session,
  relation: Relation,
  { changelogMode, schema }: Conversion,
): Promise<QueryOutput> {
  const context = session.plannerContext();
  const declared = (schema?.columns ?? []).flatMap(({ kind, name }) => (kind === 'physical-column' ? [name.name] : []));
  const isByName = declared.length > 0 && declared.every((name) => relation.names.includes(name));
  const query = isByName
    ? select(
        sourceOf(relation),
        declared.map((name) => item(column(name), name)),
      )
    : relation.query;
  const { fields: given } = await analyzeQuery(query, context);
  const table = await defineTable(session, { ...schema }, given);
  const fields = physicalFields(table);
  const times = given.flatMap(({ time }, i) =>
    time === 'event' && fields[i]?.type.kind === given[i].type.kind ? [i] : [],
  );
  const sink: Sink = {
    changelogMode(offered) {
      if (changelogMode?.length !== 1 || offered.length === 1) return changelogMode ?? offered;
      throw invalid('The table updates its rows, so it cannot be a stream of inserts.', 'Use toChangelogStream().');
    },
    open() {
      throw new Error('A stream is written only in its own job.');
    },
  };
  const target = anonymousTable('datastream_sink', table, { sink });
  return {
    insert: insertInto(target, query),
    fields,
    timeColumn: times.length === 1 ? times[0] : undefined,
  };
}

/** What one job writes a Table's rows to. */
export function streamWriter({ fields, timeColumn }: QueryOutput, emit: Emit, fan: Fan): Sink['open'] {
  const toRow = rowConverter(fields);
  const type = timeColumn === undefined ? undefined : fields[timeColumn].type;
  const precision = type !== undefined && 'precision' in type ? type.precision : 3;
  return ({ signal, isCheckpointing }) => ({
    write({ rows, kinds }) {
      const elements = rows.map((row, i) => toRow(row, kinds?.[i]));
      const timestamps =
        timeColumn === undefined ? [] : rows.map((row) => epochMillisOf(row[timeColumn] as Whole, precision));
      return unlessAborted(emit({ elements, timestamps }), signal);
    },
    writeWatermark(watermark) {
      if (timeColumn === undefined || !Number.isFinite(watermark)) return undefined;
      return unlessAborted(emit({ elements: [], timestamps: [], watermark }), signal);
    },
    async prepareCommit() {
      // A checkpoint must not pass rows that have yet to reach their outputs.
      if (isCheckpointing) await unlessAborted(fan.untilDrained(), signal);
      return [];
    },
  });
}
