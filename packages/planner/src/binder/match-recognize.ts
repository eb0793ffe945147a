import { quote } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import { asColumns } from '../logical/build.js';
import type { Match } from '../logical/nodes.js';
import { nameHint } from '../name-hint.js';
import type { MatchSpec, Pattern } from '../physical/order-nodes.js';
import { bindPositiveDuration } from './constants.js';
import type { BindContext, Clause } from './context.js';
import { bindExpression } from './expression.js';
import { bindMatchExpression, type MatchScope } from './match-expression.js';
import { bindOrderItem, sortKeyOf } from './order.js';
import { checkDistinct, type Relation, relationOf, scopeOf } from './scope.js';

export function bindMatchRecognize(node: ast.MatchRecognize, from: Relation, context: BindContext): Relation {
  refuseWhatFlinkRefuses(node);
  const clause: Clause = { name: 'MATCH_RECOGNIZE', scope: scopeOf(from), context };
  const partition = node.partitionBy.map((key) => {
    if (key.kind === 'name') return { name: key.path[key.path.length - 1], value: bindExpression(key, clause) };
    throw errorAt(key.span, 'VALIDATION', 'MATCH_RECOGNIZE is partitioned by columns.');
  });
  const order = node.orderBy.map((item) => bindOrderItem(item, clause));
  const { node: input, columns } = asColumns(from.node, [...partition.map(({ value }) => value), ...order]);

  const variables = new Set<string>();
  const pattern = bindPattern(node.pattern, variables);
  if (mayBeEmpty(pattern)) {
    throw errorAt(node.pattern.span, 'VALIDATION', 'The pattern can match no rows at all.', {
      hint: 'One variable must take at least one row.',
    });
  }
  const known = ({ name, span }: ast.Identifier): string => {
    if (variables.has(name)) return name;
    throw errorAt(span, 'VALIDATION', `The pattern has no variable ${quote(name)}.`, {
      hint: nameHint(name, [...variables], 'variables'),
    });
  };
  const scope: MatchScope = { rows: clause.scope, variables, time: order[0], context };
  checkDistinct(
    node.definitions.map(({ name }) => name),
    'Variable',
  );
  checkDistinct(
    [...partition, ...node.measures].map(({ name }) => name),
    'Column',
  );
  const measures = node.measures.map(({ expression }) => bindMatchExpression(expression, 'MEASURES', scope));
  const match: Match = {
    kind: 'match',
    inputs: [input],
    fields: [
      ...partition.map(({ name, value }) => ({ name: name.name, type: value.type })),
      ...node.measures.map(({ name }, i) => ({ name: name.name, type: measures[i].expression.type })),
    ],
    partitionKeys: columns.slice(0, partition.length),
    order: node.orderBy.map((item, i) => sortKeyOf(item, columns[partition.length + i])),
    pattern,
    definitions: node.definitions.map(({ name, expression }) => ({
      variable: known(name),
      ...bindMatchExpression(expression, 'DEFINE', scope),
    })),
    measures,
    skip: skipOf(node.afterMatch, known),
    within: node.within && bindPositiveDuration(node.within, 'The time after WITHIN', context),
    span: node.orderBy[0]?.span ?? node.span,
  };
  return relationOf(match, [], node.alias);
}

function refuseWhatFlinkRefuses({ allRows, anchoredAtStart, anchoredAtEnd, subsets, span }: ast.MatchRecognize): void {
  if (allRows) throw errorAt(span, 'VALIDATION', 'MATCH_RECOGNIZE gives ONE ROW PER MATCH, not ALL ROWS.');
  if (anchoredAtStart || anchoredAtEnd) throw errorAt(span, 'VALIDATION', 'A pattern cannot be anchored with ^ or $.');
  if (subsets.length > 0)
    throw errorAt(subsets[0].span, 'VALIDATION', 'Pattern variables cannot be united with SUBSET.');
}

function bindPattern(node: ast.Pattern, variables: Set<string>): Pattern {
  switch (node.kind) {
    case 'pattern-variable':
      variables.add(node.name.name);
      return { kind: 'variable', name: node.name.name };
    case 'pattern-sequence':
    case 'pattern-alternation':
      return {
        kind: node.kind === 'pattern-sequence' ? 'sequence' : 'alternation',
        parts: node.patterns.map((part) => bindPattern(part, variables)),
      };
    case 'pattern-repeat': {
      const { min, max = null, reluctant } = node;
      if (max === null || (min <= max && max > 0))
        return { kind: 'repeat', pattern: bindPattern(node.pattern, variables), min, max, reluctant };
      throw errorAt(
        node.span,
        'VALIDATION',
        "A quantifier's upper bound must be at least 1, and no less than its lower bound.",
      );
    }
    default:
      throw errorAt(node.span, 'VALIDATION', 'A pattern can hold neither PERMUTE nor {- -}.', {
        hint: 'Spell the orders out with |.',
      });
  }
}

function mayBeEmpty(pattern: Pattern): boolean {
  if (pattern.kind === 'variable') return false;
  if (pattern.kind === 'repeat') return pattern.min === 0 || mayBeEmpty(pattern.pattern);
  return pattern.kind === 'sequence' ? pattern.parts.every(mayBeEmpty) : pattern.parts.some(mayBeEmpty);
}

/** Flink's default is the next row, where the standard's is past the last. */
function skipOf(after: ast.AfterMatch | undefined, known: (variable: ast.Identifier) => string): MatchSpec['skip'] {
  if (after !== undefined && 'variable' in after) {
    return { kind: after.kind === 'skip-to-first' ? 'to-first' : 'to-last', variable: known(after.variable) };
  }
  return { kind: after?.kind === 'skip-past-last-row' ? 'past-last-row' : 'to-next-row' };
}
