import { column, type Expression, isNested } from '@millrace/functions';
import type { Evaluator } from '../evaluator.js';
import { conjunction, conjunctsOf, makeRoom, range, shift } from '../expressions.js';
import { append, joinFields, pick, placeColumns, sendsRight } from '../logical/build.js';
import { equalityOf, joinKeyOf, sideOf } from '../logical/join-conditions.js';
import type { Join, LogicalNode, TemporalJoin } from '../logical/nodes.js';
import type { JoinKey } from '../physical/join-nodes.js';

/** Where a join equates expressions, gives the same join on columns that hold them. Otherwise gives undefined. */
export function withKeyColumns(node: Join | TemporalJoin, evaluator: Evaluator): LogicalNode | undefined {
  const [left, right] = node.inputs;
  const width = left.fields.length;
  const conjuncts = conjunctsOf(node.condition);
  const equalities = conjuncts.map((conjunct) => {
    const equality = evaluator.isVolatile(conjunct) ? undefined : equalityOf(conjunct, width);
    // A constant can stand for a part of a versioned table's key.
    return equality && (node.kind === 'temporal-join' || sideOf(equality.left, width) === 'left')
      ? equality
      : undefined;
  });
  const found = equalities.filter((equality) => equality !== undefined);
  const leftKeys = placeColumns(
    width,
    found.map((equality) => equality.left),
  );
  const rightKeys = placeColumns(
    right.fields.length,
    found.map((equality) => shift(equality.right, -width)),
  );
  if (leftKeys.added.length + rightKeys.added.length === 0) return undefined;

  const inputs = [append(left, leftKeys.added), append(right, rightKeys.added)] as const;
  const newWidth = inputs[0].fields.length;
  const rewritten = conjuncts.map((conjunct, i): Expression => {
    const equality = equalities[i];
    if (equality === undefined || conjunct.kind !== 'call') return makeRoom(conjunct, width, newWidth - width);
    const at = found.indexOf(equality);
    return {
      ...conjunct,
      args: [
        column(leftKeys.columns[at], equality.left.type),
        column(newWidth + rightKeys.columns[at], equality.right.type),
      ],
    };
  });
  const fields = joinFields(node.type, inputs[0].fields, inputs[1].fields);
  const added = sendsRight(node.type) ? right.fields.length : node.fields.length - width;
  return pick({ ...node, inputs, fields, condition: conjunction(rewritten) }, [
    ...range(width),
    ...range(added, newWidth),
  ]);
}

/** Splits a condition into the pairs of columns that it equates and the rest. */
export function splitKeys(
  node: Join | TemporalJoin,
  isWanted: (key: JoinKey) => boolean = () => true,
): { keys: JoinKey[]; rest: Expression[] } {
  const [left] = node.inputs;
  const keys: JoinKey[] = [];
  const rest = conjunctsOf(node.condition).filter((conjunct) => {
    const key = joinKeyOf(conjunct, left.fields.length);
    if (key === undefined || !isWanted(key)) return true;
    keys.push(key);
    // As keys, two rows with a NULL inside are equal. For `=` that is unknown.
    return isNested(left.fields[key.left].type) && !key.nullSafe;
  });
  return { keys, rest };
}
