import { formatType } from '@millrace/core';
import type * as ast from '@millrace/sql';
import { formatExpression, visit } from '@millrace/sql';
import { type ExpressionParts, readMark } from '../expression-parts.js';
import type { Relation } from '../relation.js';
import { column, columnNameOf, item, select } from '../syntax.js';
import { expandList } from './column-choices.js';
import { isAggregate, resolve, type Scope } from './resolve.js';
import type { Step } from './step.js';

export interface Output {
  readonly name: string;
  readonly node: ast.Expression;
}

export function outputsOf(names: readonly string[]): Output[] {
  return names.map((name) => ({ name, node: column(name) }));
}

export function project(step: Step, outputs: readonly Output[], clauses?: Partial<ast.SelectQuery>): Relation {
  const names = outputs.map(({ name }) => name);
  step.checkDistinct(names);
  const items = outputs.map(({ node, name }) => item(node, name));
  return { query: select(step.source, items, { span: step.place(), ...clauses }), names };
}

/** Resolves a list of columns, and names them as Flink does. `position` is that of the first in the result. */
export async function selectList(
  list: readonly ExpressionParts[],
  step: Step,
  scope: Scope = {},
  position = 0,
): Promise<Output[]> {
  const outputs: Output[] = [];
  const aggregates: string[] = [];
  for (const { node: given, aliases } of await flattened(expandList(list, step, scope.columns), step, scope)) {
    if (aliases.length > 1) throw step.error('A column takes one name.', given);
    const node = await resolve(given, step, scope);
    visit(node, (part) => {
      const text = isNumbered(part) ? formatExpression(part) : undefined;
      if (text !== undefined && !aggregates.includes(text)) aggregates.push(text);
      return text === undefined && part.kind !== 'select';
    });
    const generated = isNumbered(node)
      ? `EXPR$${aggregates.indexOf(formatExpression(node))}`
      : `_c${position + outputs.length}`;
    outputs.push({ name: aliases[0] ?? impliedName(given) ?? generated, node });
  }
  return outputs;
}

/** Aggregates and the properties of windows share one count. */
function isNumbered(node: ast.Node): node is ast.CallExpression {
  return node.kind === 'call' && (isAggregate(node) || /^(TUMBLE|HOP|SESSION)_/.test(node.name[0].name));
}

function impliedName(node: ast.Expression): string | undefined {
  const after = (operand: ast.Expression, suffix: string): string | undefined => {
    const name = impliedName(operand);
    return name === undefined ? undefined : name + suffix;
  };
  if (node.kind === 'field') return after(node.operand, `$${node.field.name}`);
  if (node.kind === 'cast' && !node.safe) return after(node.operand, `-${formatType(node.type)}`);
  const found = readMark(node);
  return found?.mark === 'get' ? after(found.args[0], `$_${formatExpression(found.args[1])}`) : columnNameOf(node);
}

async function flattened(list: readonly ExpressionParts[], step: Step, scope: Scope): Promise<ExpressionParts[]> {
  const flat: ExpressionParts[] = [];
  for (const parts of list) {
    const found = readMark(parts.node);
    if (found?.mark !== 'flatten') {
      flat.push(parts);
      continue;
    }
    const [operand] = found.args;
    const type = await step.typeOf(await resolve(operand, step, scope));
    const nodes = type.kind === 'ROW' ? type.fields.map(({ name }) => fieldOf(operand, name)) : [operand];
    flat.push(...nodes.map((node, i) => ({ node, aliases: parts.aliases.slice(i, i + 1) })));
  }
  return flat;
}

export function fieldOf(operand: ast.Expression, name: string): ast.Expression {
  return { kind: 'field', operand, field: { name } };
}

/** The names that `as` gives to the columns of a function, or else `own`. */
export function resultNames({ node, aliases }: ExpressionParts, own: readonly string[], step: Step): readonly string[] {
  if (aliases.length === 0) return own;
  if (aliases.length === own.length) return aliases;
  throw step.error(`The function gives ${own.length} column(s), and as() names ${aliases.length}.`, node);
}
