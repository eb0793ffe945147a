import type * as ast from '@millrace/sql';
import { invalid } from '../arguments.js';
import { nodeOf } from '../expression-parts.js';
import { isTable } from '../relation.js';
import type { Operand } from '../row-types.js';
import { operator, select } from '../syntax.js';
import { embeddedTable } from '../table-names.js';
import {
  connective,
  type Others,
  type Recipe,
  type SelfPresent,
  type Strict,
  sqlFunction,
  sqlOperator,
} from './recipe.js';

type Test = boolean | Strict;
type Other = [other: Operand];
type Bounds = [low: Operand, high: Operand];

export const ifThenElse = ([condition, ifTrue, ifFalse]: readonly unknown[]): ast.Expression => ({
  kind: 'case',
  branches: [{ when: [nodeOf(condition)], result: nodeOf(ifTrue) }],
  otherwise: nodeOf(ifFalse),
});

const notBetween: Recipe<Test, Bounds> = (operands) => operator('NOT', operator('BETWEEN', ...operands.map(nodeOf)));

const isIn: Recipe<boolean | null, [...values: Operand[]]> = ([self, ...values]) => {
  const operand = nodeOf(self);
  if (values.length === 0) throw invalid('in() needs at least one value.');
  if (values.length === 1 && isTable(values[0]))
    return { kind: 'in-query', operand, query: select(embeddedTable(values[0])) };
  return { kind: 'in-list', operand, list: values.map(nodeOf) };
};

export const LOGIC_METHODS = {
  and: connective<Test, Other>('AND'),
  or: connective<Test, Other>('OR'),
  not: sqlOperator<Test>('NOT'),
  isEqual: sqlOperator<Test, Other>('='),
  isNotEqual: sqlOperator<Test, Other>('<>'),
  isGreater: sqlOperator<Test, Other>('>'),
  isGreaterOrEqual: sqlOperator<Test, Other>('>='),
  isLess: sqlOperator<Test, Other>('<'),
  isLessOrEqual: sqlOperator<Test, Other>('<='),
  between: sqlOperator<Test, Bounds>('BETWEEN'),
  notBetween,
  /** Takes values, or a Table of one column. */
  in: isIn,
  isNull: sqlOperator<boolean>('IS NULL'),
  isNotNull: sqlOperator<boolean>('IS NOT NULL'),
  isTrue: sqlOperator<boolean>('IS TRUE'),
  isFalse: sqlOperator<boolean>('IS FALSE'),
  isNotTrue: sqlOperator<boolean>('IS NOT TRUE'),
  isNotFalse: sqlOperator<boolean>('IS NOT FALSE'),
  // biome-ignore lint/suspicious/noThenProperty: Flink's name
  then: ifThenElse as Recipe<Others, [ifTrue: Operand, ifFalse: Operand]>,
  ifNull: sqlFunction<SelfPresent | Others, [replacement: Operand]>('IFNULL'),
};
