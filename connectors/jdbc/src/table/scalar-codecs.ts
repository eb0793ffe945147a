import {
  findTimeZone,
  floorMod,
  formatClock,
  formatDate,
  formatDecimal,
  formatFraction,
  formatTimestamp,
  type IntegerKind,
  isValidDate,
  type LogicalType,
  MILLIS_PER_DAY,
  parseDecimal,
  parseDouble,
  parseFloat32,
  parseInteger,
  toEpochDay,
  toTimestamp,
  type Value,
  type Whole,
} from '@millrace/core';
import type { Cell, Codec } from '../dialect.js';

const MAX_TIMESTAMP_PRECISION = 6;
const MOMENT = /^(\d{4,6})-(\d\d)-(\d\d)(?: (\d\d):(\d\d):(\d\d)(?:\.(\d{1,9}))?)?([+-][\d:]+)?( BC)?$/;
const CLOCK = /^([01]\d|2[0-3]):(\d\d):(\d\d)(?:\.(\d{1,9}))?(?:[+-][\d:]+)?$/;

/** Values in the forms of standard SQL, with instants in UTC. A dialect overrides what its database does otherwise. */
export function scalarCodec(type: LogicalType): Codec | undefined {
  switch (type.kind) {
    case 'BOOLEAN':
      return { encode: (value) => (value ? 1 : 0), decode: decodeBoolean };
    case 'TINYINT':
    case 'SMALLINT':
    case 'INT':
    case 'BIGINT':
      return integerCodec(type.kind);
    case 'DECIMAL':
      return {
        encode: (value) => formatDecimal(value as Whole, type.scale),
        decode: (cell) => parseDecimal(textOf(cell), type.precision, type.scale) ?? undefined,
      };
    case 'FLOAT':
      return {
        encode: (value) => value as number,
        decode: (cell) => (typeof cell === 'number' ? Math.fround(cell) : parseFloat32(textOf(cell))),
      };
    case 'DOUBLE':
      return {
        encode: (value) => value as number,
        decode: (cell) => (typeof cell === 'number' ? cell : parseDouble(textOf(cell))),
      };
    case 'CHAR':
    case 'VARCHAR':
      return { encode: (value) => value as string, decode: textOf };
    case 'BINARY':
    case 'VARBINARY':
      return {
        encode: (value) => value as Uint8Array,
        decode: (cell) => new Uint8Array(cell instanceof Uint8Array ? cell : Buffer.from(String(cell))),
      };
    case 'DATE':
      return { encode: (value) => formatDate(value as number), decode: (cell) => parseMoment(textOf(cell))?.day };
    case 'TIME':
      return { encode: encodeTime, decode: (cell) => decodeTime(textOf(cell), type.precision) };
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return type.precision > MAX_TIMESTAMP_PRECISION ? undefined : timestampCodec(type.precision);
    default:
      return undefined;
  }
}

export function textOf(cell: NonNullable<Cell>): string {
  if (typeof cell === 'string') return cell;
  return cell instanceof Uint8Array ? Buffer.from(cell).toString() : String(cell);
}

function decodeBoolean(cell: NonNullable<Cell>): boolean | undefined {
  if (cell instanceof Uint8Array) return cell.some((byte) => byte !== 0);
  if (/^(?:t|true|-?[1-9]\d*)$/i.test(String(cell))) return true;
  return /^(?:f|false|0)$/i.test(String(cell)) ? false : undefined;
}

function integerCodec(kind: IntegerKind): Codec {
  return {
    encode: (value) => (typeof value === 'number' ? value : String(value)),
    decode(cell) {
      // The bytes are those of a BIT column, and the zeros those of a DECIMAL.
      if (cell instanceof Uint8Array) return parseInteger(`${BigInt(`0x0${Buffer.from(cell).toString('hex')}`)}`, kind);
      return parseInteger(String(cell), kind) ?? parseInteger(String(cell).replace(/\.0*$/, ''), kind);
    },
  };
}

function encodeTime(value: Value): string {
  return formatClock(value as number) + formatFraction(((value as number) % 1000) * 1e6, 0);
}

function decodeTime(text: string, precision: number): number | undefined {
  const match = CLOCK.exec(text);
  if (match === null) return undefined;
  const millis = Math.floor(nanosOfDay(match, 1) / 1e6);
  return millis - (millis % 10 ** Math.max(0, 3 - precision));
}

function timestampCodec(precision: number): Codec {
  return {
    encode: (value) => formatTimestamp(value as Whole, precision, 0),
    decode(cell) {
      const moment = parseMoment(textOf(cell));
      if (moment === undefined) return undefined;
      const millis = moment.day * MILLIS_PER_DAY + Math.floor(moment.nanos / 1e6) - moment.offset;
      return Number.isSafeInteger(millis) ? toTimestamp(millis, floorMod(moment.nanos, 1e6), precision) : undefined;
    },
  };
}

function parseMoment(text: string): { day: number; nanos: number; offset: number } | undefined {
  const match = MOMENT.exec(text);
  if (match === null) return undefined;
  const [year, month, day] = [match[9] ? 1 - Number(match[1]) : Number(match[1]), Number(match[2]), Number(match[3])];
  const offset = match[8] === undefined ? 0 : findTimeZone(match[8])?.offsetAt(0);
  if (offset === undefined || !isValidDate(year, month, day)) return undefined;
  return { day: toEpochDay(year, month, day), nanos: match[4] === undefined ? 0 : nanosOfDay(match, 4), offset };
}

/** Of the hours, minutes, seconds and fraction that start at this group. */
function nanosOfDay(match: RegExpExecArray, at: number): number {
  const seconds = Number(match[at]) * 3600 + Number(match[at + 1]) * 60 + Number(match[at + 2]);
  return seconds * 1e9 + Number(match[at + 3]?.padEnd(9, '0') ?? 0);
}
