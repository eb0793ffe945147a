import {
  formatType,
  isBinary,
  isInteger,
  isNumeric,
  isString,
  isTimestamp,
  type LogicalType,
  MillraceError,
  Types,
  withNullability,
} from '@millrace/core';
import { castTo, convertTo } from './cast/cast-to.js';
import type { Resolution } from './definition.js';
import type { Expression } from './expression.js';
import { isOrdered } from './types/coercion.js';

/** The error for arguments that a function does not take. `expected` follows "It takes". */
export function badArguments(name: string, args: readonly Expression[], expected: string): MillraceError {
  const types = args.map(({ type }) => formatType(withNullability(type, true))).join(', ');
  return new MillraceError('VALIDATION', `${name} cannot be applied to (${types}).`, { hint: `It takes ${expected}.` });
}

/** The arguments as they are. Throws VALIDATION if one has no order. */
export function ordered<T extends readonly Expression[]>(name: string, args: T): T {
  if (args.every(({ type }) => isOrdered(type))) return args;
  throw badArguments(name, args, 'values that have an order');
}

/** `type`, nullable if any argument is. */
export function nullableLike(args: readonly Expression[], type: LogicalType): LogicalType {
  return withNullability(
    type,
    args.some((arg) => arg.type.nullable),
  );
}

interface FamilyRule {
  readonly accepts: (type: LogicalType) => boolean;
  /** The type of a bare NULL. */
  readonly standard: LogicalType;
  /** Whether every argument is converted to the standard type. */
  readonly converts?: boolean;
  readonly label?: string;
}

const ofKind = (standard: LogicalType): FamilyRule => ({ accepts: ({ kind }) => kind === standard.kind, standard });

const FAMILIES = {
  any: { accepts: () => true, standard: Types.NULL },
  boolean: ofKind(Types.BOOLEAN),
  string: { accepts: isString, standard: Types.STRING },
  binary: { accepts: isBinary, standard: Types.BYTES },
  /** Any integer, as it is: a BIGINT may arrive as a `bigint`. */
  integer: { accepts: isInteger, standard: Types.INT },
  /** Any integer, converted to INT. */
  int: { accepts: isInteger, standard: Types.INT, converts: true, label: 'integer' },
  /** Any number, as it is. */
  numeric: { accepts: isNumeric, standard: Types.INT, label: 'number' },
  /** Any number, converted to DOUBLE. */
  double: { accepts: isNumeric, standard: Types.DOUBLE, converts: true, label: 'number' },
  date: ofKind(Types.DATE),
  time: ofKind(Types.time(0)),
  /** TIMESTAMP or TIMESTAMP_LTZ, as it is. */
  timestamp: { accepts: isTimestamp, standard: Types.timestamp(3) },
  array: ofKind(Types.array(Types.NULL)),
  map: ofKind(Types.map(Types.NULL, Types.NULL)),
  multiset: ofKind(Types.multiset(Types.NULL)),
} satisfies Record<string, FamilyRule>;

export type Family = keyof typeof FAMILIES;

/** A family, or a choice of them. `'int?'` may be left out, and a last `'string*'` repeats any number of times. */
export type Parameter = Family | `${Family}?` | `${Family}*` | readonly Family[];

/** A type, which is nullable if any argument is; or a rule over the converted arguments, whose answer stands as it is. */
export type Returns = LogicalType | ((args: readonly Expression[]) => LogicalType);

/** The type rule of a function with one list of parameters: `signature('LPAD', ['string', 'int', 'string'], type)`. */
export function signature(
  name: string,
  parameters: readonly Parameter[],
  returns: Returns,
): (args: readonly Expression[]) => Required<Resolution> {
  return (given) => {
    const args = checkArguments(name, parameters, given);
    return { args, type: typeof returns === 'function' ? returns(args) : nullableLike(args, returns) };
  };
}

/** The arguments, converted as `parameters` ask. Throws VALIDATION where they do not fit. */
export function checkArguments(
  name: string,
  parameters: readonly Parameter[],
  args: readonly Expression[],
): Expression[] {
  const required = parameters.filter((parameter) => markOf(parameter) === '').length;
  const last = parameters.at(-1);
  const repeated = last !== undefined && markOf(last) === '*' ? last : undefined;
  const fitted = args.map((arg, i) => fit(arg, parameters.at(i) ?? repeated));
  if (args.length >= required && fitted.every((arg) => arg !== undefined)) return fitted;
  throw badArguments(name, args, parameters.length === 0 ? 'no arguments' : `(${parameters.map(describe).join(', ')})`);
}

function fit(arg: Expression, parameter: Parameter | undefined): Expression | undefined {
  if (parameter === undefined) return undefined;
  const rules = familiesOf(parameter).map((family): FamilyRule => FAMILIES[family]);
  if (arg.type.kind === 'NULL') return castTo(arg, rules[0].standard);
  const rule = rules.find(({ accepts }) => accepts(arg.type));
  return rule && (rule.converts ? convertTo(arg, rule.standard) : arg);
}

function markOf(parameter: Parameter): string {
  return typeof parameter === 'string' ? parameter.replace(/^\w+/, '') : '';
}

function familiesOf(parameter: Parameter): readonly Family[] {
  return typeof parameter === 'string' ? [parameter.replace(/\W$/, '') as Family] : parameter;
}

function describe(parameter: Parameter): string {
  const label = familiesOf(parameter)
    .map((family) => (FAMILIES[family] as FamilyRule).label ?? family)
    .join(' or ');
  const mark = markOf(parameter);
  return mark === '' ? label : `[${label}${mark === '*' ? ', ...' : ''}]`;
}
