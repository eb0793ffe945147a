import { formatType, isTimestamp, quote, Types } from '@millrace/core';
import { errorAt, locating } from '@millrace/core/internal';
import {
  applyFunction,
  call,
  castTo,
  type Expression,
  type FunctionDefinition,
  keyword,
  literal,
  tryCastTo,
} from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { sizeOf } from '../expressions.js';
import { nameHint } from '../name-hint.js';
import { bindSubquery } from './bind-subquery.js';
import type { BindContext, Clause } from './context.js';
import { definitionOfCall, plainNameOf } from './function-names.js';
import { bindLiteral, NULL } from './literals.js';
import { dotted, fieldOf } from './scope.js';

// BETWEEN and its like repeat an operand, so nesting them doubles an expression at each level.
const MAX_EXPRESSION_SIZE = 1_000_000;

export function bindExpression(node: ast.Expression, clause: Clause): Expression {
  const bound = locating(node.span, () => bindNode(node, clause));
  if (sizeOf(bound) <= MAX_EXPRESSION_SIZE) return bound;
  throw errorAt(node.span, 'LIMIT_EXCEEDED', `The expression has more than ${MAX_EXPRESSION_SIZE} parts.`);
}

export function bindCondition(node: ast.Expression, clause: Clause): Expression {
  const condition = bindExpression(node, clause);
  if (condition.type.kind === 'BOOLEAN' || condition.type.kind === 'NULL') return castTo(condition, Types.BOOLEAN);
  throw errorAt(
    node.span,
    'VALIDATION',
    `A condition in ${clause.name} must be BOOLEAN, not ${formatType(condition.type)}.`,
  );
}

function bindNode(node: ast.Expression, clause: Clause): Expression {
  const bind = (operand: ast.Expression): Expression => bindExpression(operand, clause);
  switch (node.kind) {
    case 'name':
      return bindName(node.path, clause);
    case 'field':
      return fieldOf(bind(node.operand), node.field);
    case 'star':
      throw errorAt(node.span, 'VALIDATION', '* can only stand by itself in a SELECT list, or in COUNT(*).');
    case 'keyword':
      return keyword(node.word);
    case 'cast':
      return bindCast(bind(node.operand), node);
    case 'case':
      return bindCase(node, clause);
    case 'in-list':
      return call('IN', bind(node.operand), ...node.list.map(bind));
    case 'operator': {
      const [first] = node.operands;
      // The signs belong to the literal, so -(-2147483648) is a BIGINT and does not wrap.
      if (node.operator === 'NEGATE' && first.kind === 'number' && first.text.startsWith('-')) {
        return bindLiteral({ ...first, text: first.text.slice(1) });
      }
      return call(node.operator, ...node.operands.map(bind));
    }
    case 'call':
      return clause.bindCall?.(node, clause) ?? bindScalarCall(node, clause);
    case 'scalar-query':
    case 'exists':
    case 'in-query':
    case 'quantified':
      return bindSubquery(node, clause, bind);
    default:
      return bindLiteral(node);
  }
}

function bindName(path: ast.Path, { scope, context }: Clause): Expression {
  const found = scope.resolve(path);
  if (found !== undefined) return found;
  const [{ name, span }] = path;
  if (path.length === 1 && name.toUpperCase() === 'PI') return call('PI');
  if (path.length === 1 && name.toUpperCase() === 'CURRENT_DATABASE') return currentDatabase(context);
  const what = path.length === 1 ? 'column' : 'table or column';
  throw errorAt(span, 'VALIDATION', `There is no ${what} ${quote(name)} here.`, {
    hint: nameHint(name, scope.names(), 'columns'),
  });
}

function currentDatabase({ statement }: BindContext): Expression {
  return literal(statement.planner.currentDatabase, Types.STRING);
}

function bindCast(operand: Expression, { type, safe }: ast.CastExpression): Expression {
  if (safe) return tryCastTo(operand, type);
  const cast = castTo(operand, type);
  // Casting a time attribute to its own type is how users make it an ordinary column.
  const isTimeColumn = cast === operand && operand.kind === 'column' && isTimestamp(type);
  return isTimeColumn ? { kind: 'call', name: 'CAST', args: [operand], type: operand.type } : cast;
}

function bindCase({ operand, branches, otherwise }: ast.CaseExpression, clause: Clause): Expression {
  const subject = operand && bindExpression(operand, clause);
  const args = branches.flatMap(({ when, result }) => {
    const tests = when.map((value) =>
      subject === undefined
        ? bindCondition(value, { ...clause, name: 'CASE' })
        : locating(value.span, () => call('=', subject, bindExpression(value, clause))),
    );
    return [tests.length === 1 ? tests[0] : call('OR', ...tests), bindExpression(result, clause)];
  });
  return call('CASE', ...args, otherwise === undefined ? NULL : bindExpression(otherwise, clause));
}

function bindScalarCall(node: ast.CallExpression, clause: Clause): Expression {
  if (node.over !== undefined) {
    throw errorAt(node.span, 'VALIDATION', `An OVER function cannot be used in ${clause.name}.`, {
      hint: 'Filter on it with QUALIFY, or compute it in a sub-query.',
    });
  }
  if (plainNameOf(node) === 'CURRENT_DATABASE' && node.args.length === 0) return currentDatabase(clause.context);
  const definition = definitionOfCall(node, clause.context);
  const name = dotted(node.name);
  if (definition.kind === 'aggregate') {
    throw errorAt(node.span, 'VALIDATION', `The aggregate ${name} cannot be used in ${clause.name}.`, {
      hint: clause.name === 'WHERE' ? 'Filter on aggregates with HAVING.' : 'Compute it in a sub-query.',
    });
  }
  if (definition.kind === 'table') {
    throw errorAt(node.span, 'VALIDATION', `${name} gives a table, so it belongs in FROM.`, {
      hint: `Write FROM …, LATERAL TABLE(${name}(…)).`,
    });
  }
  if (node.distinct || node.star || node.filter || node.nullTreatment || node.withinGroup) {
    throw errorAt(node.span, 'VALIDATION', `${name} is no aggregate, so it takes only plain arguments.`);
  }
  return applyFunction(definition, bindArguments(node, definition, clause));
}

export function bindArguments(
  { args, argNames }: Pick<ast.CallExpression, 'args' | 'argNames'>,
  { userCode }: FunctionDefinition,
  clause: Clause,
): Expression[] {
  const bound = args.map((arg) => bindExpression(arg, clause));
  if (argNames === undefined) return bound;
  const [{ span }] = argNames;
  const parameters = userCode?.argumentNames;
  if (parameters === undefined) {
    throw errorAt(span, 'VALIDATION', 'This function takes its arguments by position, not by name.');
  }
  const ordered = parameters.map((parameter) => bound[argNames.findIndex(({ name }) => name === parameter)]);
  if (bound.length === parameters.length && ordered.every((arg) => arg !== undefined)) return ordered;
  const expected = parameters.map(quote).join(', ');
  throw errorAt(span, 'VALIDATION', `The function ${userCode?.label} takes each of these arguments once: ${expected}.`);
}
