import {
  formatType,
  isApproximate,
  isNumeric,
  isTimestamp,
  type LogicalType,
  MILLIS_PER_DAY,
  unitsPerMilli,
} from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import type { Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import type { Frame } from '../physical/order-nodes.js';
import { bindConstant, bindCount, bindDuration } from './constants.js';
import type { BindContext } from './context.js';

export function bindFrame(
  frame: ast.WindowFrame | undefined,
  order: readonly Expression[],
  context: BindContext,
): Frame {
  if (frame === undefined) return { unit: 'range', start: null, end: order.length === 0 ? null : 0 };
  const position = (bound: ast.FrameBound): number => {
    if (bound.kind === 'preceding') return 0 - distanceOf(bound.offset, frame, order, context);
    if (bound.kind === 'following') return distanceOf(bound.offset, frame, order, context);
    return bound.kind === 'current-row' ? 0 : bound.kind === 'unbounded-preceding' ? -Infinity : Infinity;
  };
  const [start, end] = [position(frame.start), position(frame.end)];
  if (start > end || start === Infinity || end === -Infinity)
    throw errorAt(frame.span, 'VALIDATION', 'The frame ends before it starts.');
  const isWhole = frame.unit === 'ROWS' || order.length === 0 || !isApproximate(order[0].type);
  return {
    unit: frame.unit === 'ROWS' ? 'rows' : 'range',
    start: start === -Infinity ? null : isWhole ? Math.ceil(start) + 0 : start,
    end: end === Infinity ? null : isWhole ? Math.floor(end) : end,
  };
}

function distanceOf(
  node: ast.Expression,
  { unit }: ast.WindowFrame,
  order: readonly Expression[],
  context: BindContext,
): number {
  if (unit === 'ROWS') return bindCount(node, 'The bound of a ROWS frame', 0, context);
  if (order.length !== 1)
    throw errorAt(node.span, 'VALIDATION', 'A RANGE frame with a distance needs exactly one ORDER BY key.');
  const distance = rangeDistance(node, order[0].type, context);
  if (distance >= 0) return distance;
  throw errorAt(node.span, 'VALIDATION', 'The bound of a frame cannot be negative.');
}

/** In the units that values of `type` are held in. */
function rangeDistance(node: ast.Expression, type: LogicalType, context: BindContext): number {
  const what = `The bound of a RANGE over ${formatType(type)}`;
  if (isTimestamp(type)) return bindDuration(node, what, context) * unitsPerMilli(type.precision);
  if (type.kind === 'TIME') return bindDuration(node, what, context);
  if (type.kind === 'DATE') return bindDuration(node, what, context) / MILLIS_PER_DAY;
  if (!isNumeric(type))
    throw errorAt(node.span, 'VALIDATION', `There is no distance between values of type ${formatType(type)}.`);
  const bound = bindConstant(node, what, context);
  if (!isNumeric(bound.type) || bound.value === null)
    throw errorAt(node.span, 'VALIDATION', `${what} must be a number.`);
  const scaleOf = (of: LogicalType): number => (of.kind === 'DECIMAL' ? of.scale : 0);
  const digits = scaleOf(type) - scaleOf(bound.type);
  return digits >= 0 ? Number(bound.value) * 10 ** digits : Number(bound.value) / 10 ** -digits;
}
