import { type Field, formatType, isTimestamp, type LogicalType, notNull, Types } from '@millrace/core';
import { errorAt, type Span } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import type { LogicalNode, Window } from '../logical/nodes.js';
import type { WindowShape } from '../physical/window-nodes.js';
import { bindDuration, bindPositiveDuration } from './constants.js';
import type { BindContext } from './context.js';

export type WindowFunction = 'TUMBLE' | 'HOP' | 'CUMULATE' | 'SESSION';

/** The lengths that each takes, in their order. An OFFSET may follow in all but a session. */
export const WINDOW_LENGTHS: Readonly<Record<WindowFunction, readonly string[]>> = {
  TUMBLE: ['SIZE'],
  HOP: ['SLIDE', 'SIZE'],
  CUMULATE: ['STEP', 'SIZE'],
  SESSION: ['GAP'],
};

export function isWindowFunction(name: string): name is WindowFunction {
  return Object.hasOwn(WINDOW_LENGTHS, name);
}

export function bindWindowShape(
  name: WindowFunction,
  args: readonly ast.Expression[],
  context: BindContext,
): WindowShape {
  const lengths = WINDOW_LENGTHS[name];
  const [first, second] = lengths.map((length, i) =>
    bindPositiveDuration(args[i], `The ${length.toLowerCase()} of ${name}`, context),
  );
  const offset =
    args.length > lengths.length ? bindDuration(args[lengths.length], `The offset of ${name}`, context) : 0;
  switch (name) {
    case 'TUMBLE':
      return { kind: 'tumble', size: first, offset };
    case 'HOP':
      return { kind: 'hop', slide: first, size: second, offset };
    case 'SESSION':
      return { kind: 'session', gap: first };
    case 'CUMULATE':
      if (second % first === 0) return { kind: 'cumulate', step: first, size: second, offset };
      throw errorAt(args[1].span, 'VALIDATION', 'The size of CUMULATE must be a multiple of its step.');
  }
}

export function windowOver(
  input: LogicalNode,
  shape: WindowShape,
  timeColumn: number,
  partitionKeys: readonly number[],
  span: Span | undefined,
): Window {
  const { type } = input.fields[timeColumn];
  if (!isTimestamp(type)) {
    throw errorAt(span, 'VALIDATION', `A window's time must be a TIMESTAMP or TIMESTAMP_LTZ, not ${formatType(type)}.`);
  }
  const fields = [...input.fields, ...windowFields({ ...type, precision: 3 })];
  return { kind: 'window', inputs: [input], fields, shape, timeColumn, partitionKeys, span };
}

function windowFields(time: LogicalType): Field[] {
  const bound = notNull(Types.timestamp(3));
  return [
    { name: 'window_start', type: bound },
    { name: 'window_end', type: bound },
    { name: 'window_time', type: notNull(time) },
  ];
}
