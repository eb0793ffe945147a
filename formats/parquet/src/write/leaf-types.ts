import {
  epochMillisOf,
  floorMod,
  formatTimestamp,
  INTEGER_RANGES,
  type LogicalType,
  MILLIS_PER_DAY,
  nanoOfMilliOf,
  toTimestamp,
  type Value,
  type Whole,
} from '@millrace/core';
import type { SchemaElement } from 'hyparquet';
import { compareText } from '../compare-text.js';
import { JULIAN_EPOCH_DAY } from '../layout.js';
import type { ParquetOptions } from '../options.js';
import { Problem } from '../problem.js';
import type { Shift } from '../time-zone.js';
import type { Output } from './output.js';

/** How values of one SQL type are stored. */
export interface LeafType {
  readonly element: Omit<SchemaElement, 'name'> & Required<Pick<SchemaElement, 'type'>>;
  /** Applied before all else, where what is stored differs from the engine's value. */
  readonly convert?: (value: Value) => Value;
  /** In the PLAIN encoding, except that a boolean takes a byte. */
  write(value: Value, output: Output): void;
  /** Left out, the values have no order, and the statistics no bounds. */
  readonly isLess?: (a: Value, b: Value) => boolean;
  /** Whether a `Map` tells the values apart exactly, as a dictionary needs. */
  readonly suitsDictionary: boolean;
}

const isLess = (a: Value, b: Value): boolean => (a as number) < (b as number);
const UNITS = { millis: ['MILLIS', 3], micros: ['MICROS', 6], nanos: ['NANOS', 9] } as const;

function whole(element: LeafType['element'], write: (value: Whole, output: Output) => void): LeafType {
  return { element, write: write as LeafType['write'], isLess, suitsDictionary: true };
}

const int32 = (converted_type?: SchemaElement['converted_type']): LeafType =>
  whole({ type: 'INT32', converted_type }, (value, output) => output.appendInt32(value as number));

const int64 = (logical_type?: SchemaElement['logical_type']): LeafType =>
  whole({ type: 'INT64', logical_type }, (value, output) => output.appendWhole(value));

/** The types are those that Flink writes. */
export function leafTypeOf(type: LogicalType, options: ParquetOptions, shift: Shift | undefined): LeafType {
  const plain = (name: LeafType['element']['type'], write: LeafType['write']): LeafType => ({
    element: { type: name },
    write,
    isLess,
    suitsDictionary: false,
  });
  switch (type.kind) {
    case 'BOOLEAN':
      return plain('BOOLEAN', (value, output) => output.appendUint8(Number(value)));
    case 'TINYINT':
      return int32('INT_8');
    case 'SMALLINT':
      return int32('INT_16');
    case 'INT':
      return int32();
    case 'DATE':
      return int32('DATE');
    case 'TIME':
      return int32('TIME_MILLIS');
    case 'BIGINT':
      return int64();
    case 'FLOAT':
      return plain('FLOAT', (value, output) => output.appendFloat32(value as number));
    case 'DOUBLE':
      return plain('DOUBLE', (value, output) => output.appendFloat64(value as number));
    case 'DECIMAL':
      return decimal(type.precision, type.scale);
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return options['write.int64.timestamp']
        ? int64Timestamp(type.precision, type.kind === 'TIMESTAMP_LTZ', options['timestamp.time.unit'], shift)
        : int96Timestamp(type.precision, shift);
    case 'CHAR':
    case 'VARCHAR':
      return {
        element: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
        write: (value, output) => output.appendText(value as string),
        isLess: (a, b) => compareText(a as string, b as string) < 0,
        suitsDictionary: true,
      };
    default:
      return {
        element: { type: 'BYTE_ARRAY' },
        write(value, output) {
          output.appendInt32((value as Uint8Array).length);
          output.appendBytes(value as Uint8Array);
        },
        suitsDictionary: false,
      };
  }
}

/** Two's complement with the most significant byte first, in the fewest bytes that hold the precision. */
function decimal(precision: number, scale: number): LeafType {
  const size = Math.ceil((precision * Math.log2(10) + 1) / 8);
  const bytes = new Uint8Array(size);
  const element = {
    type: 'FIXED_LEN_BYTE_ARRAY',
    type_length: size,
    converted_type: 'DECIMAL',
    precision,
    scale,
  } as const;
  return whole(element, (value, output) => {
    for (let i = size - 1, rest = value; i >= 0; i--) {
      bytes[i] = typeof rest === 'number' ? rest : Number(rest & 255n);
      rest = typeof rest === 'number' ? Math.floor(rest / 256) : rest >> 8n;
    }
    for (let i = 0; i < size; i++) output.appendUint8(bytes[i]);
  });
}

function storedMillis(value: Whole, precision: number, shift: Shift | undefined): number {
  const millis = epochMillisOf(value, precision);
  return shift === undefined ? millis : shift(millis);
}

/** The nanoseconds of the day, and then the Julian day. */
function int96Timestamp(precision: number, shift: Shift | undefined): LeafType {
  return {
    element: { type: 'INT96' },
    write(value, output) {
      const millis = storedMillis(value as Whole, precision, shift);
      const millisOfDay = floorMod(millis, MILLIS_PER_DAY);
      output.appendWhole(millisOfDay * 1e6 + nanoOfMilliOf(value as Whole, precision));
      output.appendInt32((millis - millisOfDay) / MILLIS_PER_DAY + JULIAN_EPOCH_DAY);
    },
    suitsDictionary: true,
  };
}

function int64Timestamp(
  precision: number,
  isInstant: boolean,
  unitName: keyof typeof UNITS,
  shift: Shift | undefined,
): LeafType {
  const [unit, digits] = UNITS[unitName];
  const { min, max } = INTEGER_RANGES.BIGINT;
  return {
    ...int64({ type: 'TIMESTAMP', isAdjustedToUTC: isInstant, unit }),
    convert(value) {
      const time = value as Whole;
      const count = toTimestamp(storedMillis(time, precision, shift), nanoOfMilliOf(time, precision), digits);
      if (typeof count === 'number' || (count >= min && count <= max)) return count;
      throw new Problem(`${formatTimestamp(time, precision, 0)} does not fit 64 bits of ${unitName}.`, {
        hint: "Nanoseconds reach only from 1677 to 2262. Set 'parquet.timestamp.time.unit' to 'micros'.",
      });
    },
  };
}
