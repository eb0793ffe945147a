import { quote } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import { conjunction } from '../expressions.js';
import type { TemporalJoin } from '../logical/nodes.js';
import { isSubset } from '../logical/unique-keys.js';
import type { TemporalJoinNode } from '../physical/join-nodes.js';
import { splitKeys, withKeyColumns } from './join-keys.js';
import { lookupJoin } from './lookup-join.js';
import type { Lowering } from './lowering.js';
import { changelogOf, plainColumns, type Stream } from './stream.js';
import { notATimeAttribute } from './time-attributes.js';
import { withFiltersInCondition } from './version-filters.js';

export function lowerTemporalJoin(node: TemporalJoin, lowering: Lowering): Stream {
  const left = lowering.lower(node.inputs[0]);
  const { time } = left.columns[node.timeColumn];
  if (!node.ofFunction && (time === 'processing' || lowering.isBatch)) return lookupJoin(node, left, lowering);
  const subject = node.ofFunction ? 'A temporal table function' : 'FOR SYSTEM_TIME AS OF';
  if (time === undefined && !lowering.isBatch) throw notATimeAttribute(subject, left, node.timeColumn, node.span);
  if (time === 'processing' && lowering.isBatch) {
    throw errorAt(node.span, 'VALIDATION', `In batch mode, ${subject.toLowerCase()} takes no processing time.`);
  }
  // A function's versions are the rows of its table, so a filter there comes first.
  const rewritten =
    (node.ofFunction ? undefined : withFiltersInCondition(node)) ?? withKeyColumns(node, lowering.evaluator);
  if (rewritten === undefined) return versionedJoin(node, left, lowering);
  return { ...lowering.lower(rewritten), fields: node.fields };
}

function versionedJoin(node: TemporalJoin, left: Stream, lowering: Lowering): Stream {
  const { type, fields, timeColumn: leftTime, span } = node;
  const right = lowering.lower(node.inputs[1]);
  const columns = [...left.columns.map(({ time }) => ({ time })), ...plainColumns(right.fields.length)];
  const traits = { fields, columns, changes: left.changes, upsertKeys: [] };
  if (left.columns[leftTime].time === 'processing') {
    return lowering.operator({ kind: 'latest-join', type, ...onPrimaryKey(node, right) }, [left, right], traits);
  }
  const rightTime = right.columns.findIndex(({ time }) => time === 'event');
  if (right.upsertKeys.length === 0 || rightTime < 0) {
    throw errorAt(
      span,
      'VALIDATION',
      `The right side of this join has no versions, since it lacks ${rightTime < 0 ? 'an event-time attribute' : 'a primary key'}.`,
      {
        hint: 'Give the table a PRIMARY KEY and a WATERMARK, or join a view that keeps the last row of each key by event time.',
      },
    );
  }
  const [leftType, rightType] = [left.fields[leftTime].type, right.fields[rightTime].type];
  if (leftType.kind !== rightType.kind) {
    throw errorAt(
      span,
      'VALIDATION',
      `The event time is a ${leftType.kind} on the left of this join and a ${rightType.kind} on the right.`,
    );
  }
  const { keys, condition } = onPrimaryKey(node, right);
  lowering.runsOn('event');
  const emit = (): number => {
    // A `-U` must not become a delete, which would carry the old version's time and so erase it.
    const versions = lowering.emitExactly(right, 'any');
    const base = { inputs: [left.emit('retract'), versions], fields, changelog: changelogOf(left.changes) };
    return lowering.add({
      kind: 'temporal-join',
      ...base,
      type,
      keys,
      condition,
      leftTime,
      rightTime,
    });
  };
  return { ...traits, emit };
}

/** Splits the condition into the equalities on the right side's key, and the rest. */
function onPrimaryKey(node: TemporalJoin, right: Stream): Pick<TemporalJoinNode, 'keys' | 'condition'> {
  const equated = splitKeys(node).keys.map((key) => key.right);
  const key = right.upsertKeys.find((candidate) => isSubset(candidate, equated));
  if (key === undefined) {
    const names = right.upsertKeys[0].map((column) => quote(right.fields[column].name)).join(', ');
    throw errorAt(
      node.span,
      'VALIDATION',
      `The condition must equate the whole primary key of the versioned table: ${names}.`,
    );
  }
  const unmatched = new Set(key);
  const { keys, rest } = splitKeys(node, (pair) => unmatched.delete(pair.right));
  return { keys, condition: conjunction(rest) };
}
