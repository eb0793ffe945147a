import {
  ChangelogMode,
  type Field,
  type LogicalType,
  type Properties,
  type Sink,
  type Source,
  type TableContext,
} from '@millrace/core';
import { configure } from '../support/configure.js';
import { fail } from '../support/expect.js';
import { COLUMNS, ID, REGION } from '../values/samples.js';
import type { ConnectorSubject } from './subject.js';

/** Not UTC, so that a connector which mixes up local times and instants is found out. */
const TIME_ZONE = 'Asia/Tokyo';

export function tableContext(subject: ConnectorSubject, columns: readonly Field[] = COLUMNS): TableContext {
  return {
    name: 'default_catalog.default_database.contract',
    columns,
    primaryKey: subject.keyed ? [0] : [],
    partitionKeys: subject.partitioned && columns === COLUMNS ? [REGION] : [],
    runtimeMode: 'streaming',
    timeZone: TIME_ZONE,
  };
}

export function columnsWith(type: LogicalType): Field[] {
  return [ID, { name: 'v', type }];
}

export function planSource(subject: ConnectorSubject, options: Properties, table: TableContext): Source {
  const { connector, formats } = subject;
  const source = connector.createSource?.(configure(connector, options, formats), table);
  return source ?? fail(`The connector has no source, so the test's table needs read().`);
}

export function planSink(subject: ConnectorSubject, options: Properties, table: TableContext): Sink {
  const { connector, formats } = subject;
  const sink = connector.createSink?.(configure(connector, options, formats), table);
  return sink ?? fail(`The connector has no sink, so the test's table needs insert().`);
}

export function modeOf(sink: Sink, offered: ChangelogMode): ChangelogMode {
  return sink.changelogMode?.(offered) ?? ChangelogMode.INSERT_ONLY;
}

/** An ability that chose a check must still be there when the check runs. */
export function ability<T>(found: T | undefined, name: string): T {
  return found ?? fail(`${name} is there with the subject's options, but not in this case.`);
}
