import {
  floorMod,
  type LogicalType,
  MILLIS_PER_DAY,
  notNull,
  type TimeZone,
  Types,
  timeZoneOf,
  toTimestamp,
  withNullability,
} from '@millrace/core';
import type { ScalarFunction } from '../definition.js';
import { signature } from '../signature.js';
import { precisionOf } from './operands.js';

/** A view of the current time. */
interface Face {
  readonly type: LogicalType;
  read(epochMillis: number, zone: TimeZone): number;
}

const INSTANT: Face = { type: Types.timestampLtz(3), read: (now) => now };
const LOCAL_TIMESTAMP: Face = { type: Types.timestamp(3), read: (now, zone) => zone.toLocal(now) };
const LOCAL_DATE: Face = { type: Types.DATE, read: (now, zone) => Math.floor(zone.toLocal(now) / MILLIS_PER_DAY) };
const LOCAL_TIME: Face = { type: Types.time(0), read: (now, zone) => floorMod(zone.toLocal(now), MILLIS_PER_DAY) };

function clockFunction(
  syntax: string,
  { type, read }: Face,
  inBatch: 'query start' | 'each row',
  what: string,
): ScalarFunction {
  const name = syntax.replace('()', '');
  return {
    kind: 'scalar',
    name,
    category: 'temporal',
    syntax,
    description: `${what}, for each row${inBatch === 'query start' ? '; in batch mode, when the query began' : ''}.`,
    volatile: true,
    resolve: signature(name, [], notNull(type)),
    implement(_call, environment) {
      const zone = timeZoneOf(environment.timeZone);
      if (inBatch === 'query start' && environment.runtimeMode === 'batch')
        return () => read(environment.startTime, zone);
      return () => read(environment.clock.now(), zone);
    },
  };
}

/** UNIX_TIMESTAMP without arguments, apart so that the form with arguments need not be volatile. */
export const CURRENT_UNIX_TIMESTAMP: ScalarFunction = {
  kind: 'scalar',
  name: 'CURRENT_UNIX_TIMESTAMP',
  category: 'temporal',
  description: 'The seconds since 1970, for each row.',
  volatile: true,
  resolve: signature('UNIX_TIMESTAMP', [], Types.BIGINT),
  implement:
    (_call, { clock }) =>
    () =>
      Math.floor(clock.now() / 1000),
};

const CURRENT_WATERMARK: ScalarFunction = {
  kind: 'scalar',
  name: 'CURRENT_WATERMARK',
  category: 'temporal',
  syntax: 'CURRENT_WATERMARK(rowtime)',
  description: 'The watermark of an event-time column, or NULL before the first.',
  volatile: true,
  takesNulls: true,
  resolve: signature('CURRENT_WATERMARK', ['timestamp'], ([{ type }]) => withNullability(type, true)),
  implement({ type }, environment) {
    const precision = Math.max(precisionOf(type), 3);
    return () => {
      const watermark = environment.watermark();
      return watermark === -Infinity ? null : toTimestamp(Math.min(watermark, Number.MAX_SAFE_INTEGER), 0, precision);
    };
  },
};

export const CLOCK_FUNCTIONS: readonly ScalarFunction[] = [
  clockFunction('CURRENT_DATE', LOCAL_DATE, 'query start', "The date in the session's time zone"),
  clockFunction('CURRENT_TIME', LOCAL_TIME, 'query start', "The time of day in the session's time zone"),
  clockFunction('LOCALTIME', LOCAL_TIME, 'query start', "The time of day in the session's time zone"),
  clockFunction('LOCALTIMESTAMP', LOCAL_TIMESTAMP, 'query start', "The date and time in the session's time zone"),
  clockFunction('CURRENT_TIMESTAMP', INSTANT, 'query start', 'The current instant'),
  clockFunction('NOW()', INSTANT, 'query start', 'The current instant'),
  clockFunction('CURRENT_ROW_TIMESTAMP()', INSTANT, 'each row', 'The current instant'),
  clockFunction('PROCTIME()', INSTANT, 'each row', 'The processing time'),
  CURRENT_UNIX_TIMESTAMP,
  CURRENT_WATERMARK,
];
