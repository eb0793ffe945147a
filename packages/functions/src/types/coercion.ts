import {
  isApproximate,
  isBinary,
  isInteger,
  isInterval,
  isNumeric,
  isString,
  isTimestamp,
  type LogicalType,
  Types,
  unitsPerMilli,
  withNullability,
} from '@millrace/core';
import { digitsOf, widerNumber } from './numeric-types.js';

/** The types directly inside a collection or a row. */
export function childTypes(type: LogicalType): readonly LogicalType[] {
  switch (type.kind) {
    case 'ARRAY':
    case 'MULTISET':
      return [type.element];
    case 'MAP':
      return [type.key, type.value];
    case 'ROW':
      return type.fields.map((field) => field.type);
    default:
      return [];
  }
}

export function isNested({ kind }: LogicalType): boolean {
  return kind === 'ARRAY' || kind === 'MULTISET' || kind === 'MAP' || kind === 'ROW';
}

/** Maps and multisets have no order in SQL, nor has what holds them. */
export function isOrdered(type: LogicalType): boolean {
  return type.kind !== 'MAP' && type.kind !== 'MULTISET' && childTypes(type).every(isOrdered);
}

function withChildren(type: LogicalType, children: readonly LogicalType[]): LogicalType {
  switch (type.kind) {
    case 'ARRAY':
    case 'MULTISET':
      return { ...type, element: children[0] };
    case 'MAP':
      return { ...type, key: children[0], value: children[1] };
    case 'ROW':
      return { ...type, fields: type.fields.map((field, i) => ({ ...field, type: children[i] })) };
    default:
      return type;
  }
}

/** Whether two types are of one kind, and their children pass `test` in pairs. */
function childrenMatch(a: LogicalType, b: LogicalType, test: (a: LogicalType, b: LogicalType) => boolean): boolean {
  const [left, right] = [childTypes(a), childTypes(b)];
  return a.kind === b.kind && left.length === right.length && left.every((child, i) => test(child, right[i]));
}

const isDateOrTimestamp = (type: LogicalType): boolean => type.kind === 'DATE' || isTimestamp(type);
export const isDateTime = (type: LogicalType): boolean => type.kind === 'TIME' || isDateOrTimestamp(type);
const precisionOf = (type: LogicalType): number => ('precision' in type ? type.precision : 0);
const lengthOf = (type: LogicalType): number => ('length' in type ? type.length : 0);
export const scaleOf = (type: LogicalType): number => ('scale' in type ? type.scale : 0);

/** Equal apart from nullability, at any depth. */
export function sameType(a: LogicalType, b: LogicalType): boolean {
  if (!childrenMatch(a, b, sameType)) return false;
  if (a.kind === 'ROW' && b.kind === 'ROW') return a.fields.every(({ name }, i) => name === b.fields[i].name);
  return precisionOf(a) === precisionOf(b) && scaleOf(a) === scaleOf(b) && lengthOf(a) === lengthOf(b);
}

/** Whether a cast from `from` to `to` would leave every value as it is. */
export function sameRepresentation(from: LogicalType, to: LogicalType): boolean {
  if (from.kind === 'NULL') return true;
  if (isNested(from)) return childrenMatch(from, to, sameRepresentation);
  if ((isString(from) && isString(to)) || (isBinary(from) && isBinary(to))) {
    return to.kind === 'CHAR' || to.kind === 'BINARY' ? sameType(from, to) : from.length <= to.length;
  }
  if (isNumeric(from) && isNumeric(to)) return isExactWidening(from, to);
  if (from.kind !== to.kind) return false;
  const [before, after] = [precisionOf(from), precisionOf(to)];
  if (from.kind === 'TIME') return after >= Math.min(before, 3);
  return before <= after && unitsPerMilli(before) === unitsPerMilli(after);
}

function isExactWidening(from: LogicalType, to: LogicalType): boolean {
  if (isApproximate(from)) return to.kind === 'DOUBLE' || to.kind === from.kind;
  const { precision, scale } = digitsOf(from);
  if (isApproximate(to)) return scale === 0 && precision <= (to.kind === 'DOUBLE' ? 15 : 7);
  if (isInteger(to) && !isInteger(from)) return scale === 0 && precision < digitsOf(to).precision;
  return scale === digitsOf(to).scale && precision <= digitsOf(to).precision;
}

/** The type of CASE, UNION, VALUES and the like over `types`, or undefined where they have none. */
export function commonType(types: readonly LogicalType[]): LogicalType | undefined {
  let common: LogicalType | undefined = types[0];
  for (const type of types.slice(1)) common = common && merge(common, type, commonScalar);
  return common;
}

/**
 * The type to cast both sides to, so that SQL's comparison is a plain comparison of values. To stay exact, a DECIMAL
 * may get more than 38 digits here.
 */
export function comparisonType(a: LogicalType, b: LogicalType): LogicalType | undefined {
  return merge(a, b, comparisonScalar);
}

type ScalarRule = (a: LogicalType, b: LogicalType) => LogicalType | undefined;

function merge(a: LogicalType, b: LogicalType, rule: ScalarRule): LogicalType | undefined {
  if (a.kind === 'NULL' || b.kind === 'NULL') return withNullability(a.kind === 'NULL' ? b : a, true);
  const merged = isNested(a) || isNested(b) ? mergeChildren(a, b, rule) : rule(a, b);
  return merged && withNullability(merged, a.nullable || b.nullable);
}

function mergeChildren(a: LogicalType, b: LogicalType, rule: ScalarRule): LogicalType | undefined {
  if (!childrenMatch(a, b, () => true)) return undefined;
  const others = childTypes(b);
  const children = childTypes(a).map((child, i) => merge(child, others[i], rule));
  return children.every((child) => child !== undefined) ? withChildren(a, children) : undefined;
}

function commonScalar(a: LogicalType, b: LogicalType): LogicalType | undefined {
  if (sameType(a, b)) return a;
  if (isNumeric(a) && isNumeric(b)) return widerNumber(a, b);
  if (isString(a) && isString(b)) return Types.varchar(Math.max(a.length, b.length));
  if (isBinary(a) && isBinary(b)) return Types.varbinary(Math.max(a.length, b.length));
  const precision = Math.max(precisionOf(a), precisionOf(b));
  if (a.kind === 'TIME' && b.kind === 'TIME') return Types.time(precision);
  if (!isDateOrTimestamp(a) || !isDateOrTimestamp(b)) return undefined;
  const isInstant = a.kind === 'TIMESTAMP_LTZ' || b.kind === 'TIMESTAMP_LTZ';
  return isInstant ? Types.timestampLtz(precision) : Types.timestamp(precision);
}

function comparisonScalar(a: LogicalType, b: LogicalType): LogicalType | undefined {
  if (isNumeric(a) && isNumeric(b)) return widerNumber(a, b, Number.POSITIVE_INFINITY);
  if (isString(a) !== isString(b)) {
    const other = isString(a) ? b : a;
    return isDateTime(other) || other.kind === 'BOOLEAN' ? other : undefined;
  }
  return commonScalar(a, b);
}

/** Whether a value may be used as `to` without a CAST, as in an INSERT. Nullability is not looked at. */
export function canAssign(from: LogicalType, to: LogicalType): boolean {
  if (from.kind === 'NULL') return true;
  if (isNested(from) || isNested(to)) return childrenMatch(from, to, canAssign);
  if (isNumeric(to)) {
    if (!isInteger(to)) return isNumeric(from) && (to.kind !== 'FLOAT' || from.kind !== 'DOUBLE');
    return isInteger(from) && digitsOf(from).precision <= digitsOf(to).precision;
  }
  if (isString(to)) return isString(from);
  if (isBinary(to)) return isBinary(from);
  if (isTimestamp(to)) return isTimestamp(from);
  return from.kind === to.kind || (from.kind === 'TIMESTAMP' && isDateTime(to));
}

/** Whether CAST takes this pair of types. */
export function canCast(from: LogicalType, to: LogicalType): boolean {
  if (from.kind === 'NULL' || isString(to)) return true;
  if (isNested(from) || isNested(to)) return childrenMatch(from, to, canCast);
  if (from.kind === to.kind) return true;
  if (isString(from)) return !isInterval(to) && to.kind !== 'NULL';
  if (isBinary(to)) return isBinary(from);
  if (isNumeric(to)) return isNumeric(from) || from.kind === 'BOOLEAN' || (isInterval(from) && !isApproximate(to));
  if (to.kind === 'BOOLEAN') return isNumeric(from);
  if (isInterval(to)) return isInteger(from);
  return isDateTime(from) && isDateTime(to) && (isTimestamp(from) || isTimestamp(to));
}
