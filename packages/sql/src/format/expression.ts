import type { CaseExpression, Expression, NameExpression, OperatorExpression, Query } from '../ast/index.js';
import { Precedence, SYMBOL_PRECEDENCE } from '../precedence.js';
import { isConstantName } from '../words.js';
import { formatCall } from './call.js';
import { formatDataType } from './data-type.js';
import type { Formats } from './formats.js';
import { formatLiteral } from './literal.js';
import { formatQueryWith } from './query.js';
import { commas, formatIdentifier, formatPath, words } from './text.js';

const FORMATS: Formats = { expression: formatExpression, operand: formatOperand, query: formatQuery };

export function formatQuery(query: Query): string {
  return formatQueryWith(FORMATS, query);
}

export function formatExpression(expression: Expression): string {
  return format(expression, '');
}

/** Adds brackets where the expression binds less tightly than `lowest`. */
function formatOperand(expression: Expression, lowest: number): string {
  const text = format(expression, '');
  return precedenceOf(expression) < lowest ? `(${text})` : text;
}

/** `not` is given to an expression that spells the NOT above it itself, as NOT IN does. */
function format(expression: Expression, not: '' | 'NOT '): string {
  switch (expression.kind) {
    case 'name':
      return formatName(expression);
    case 'star':
      return expression.qualifier.length === 0 ? '*' : `${formatPath(expression.qualifier)}.*`;
    case 'field': {
      const { operand, field } = expression;
      const needsBrackets = operand.kind === 'name' || operand.kind === 'number';
      const owner = needsBrackets ? `(${format(operand, '')})` : formatOperand(operand, Precedence.PRIMARY);
      return `${owner}.${formatIdentifier(field)}`;
    }
    case 'cast': {
      const { safe, operand, type } = expression;
      return `${safe ? 'TRY_CAST' : 'CAST'}(${format(operand, '')} AS ${formatDataType(type)})`;
    }
    case 'case':
      return formatCase(expression);
    case 'in-list':
    case 'in-query': {
      const content =
        expression.kind === 'in-list' ? commas(expression.list, formatExpression) : formatQuery(expression.query);
      return `${formatOperand(expression.operand, Precedence.SUM)} ${not}IN (${content})`;
    }
    case 'scalar-query':
      return `(${formatQuery(expression.query)})`;
    case 'exists':
      return `EXISTS (${formatQuery(expression.query)})`;
    case 'quantified': {
      const { operand, operator, quantifier, query } = expression;
      return `${formatOperand(operand, Precedence.SUM)} ${operator} ${quantifier} (${formatQuery(query)})`;
    }
    case 'call':
      return formatCall(FORMATS, expression);
    case 'keyword':
      return expression.word;
    case 'operator':
      return formatOperator(expression, not);
    default:
      return formatLiteral(expression);
  }
}

function formatName({ path, unquoted }: NameExpression): string {
  return unquoted && isConstantName(path) ? path[0].name : formatPath(path);
}

function formatCase({ operand, branches, otherwise }: CaseExpression): string {
  const cases = branches.map(
    ({ when, result }) => `WHEN ${commas(when, formatExpression)} THEN ${formatExpression(result)}`,
  );
  return words(
    'CASE',
    operand && formatExpression(operand),
    cases.join(' '),
    otherwise && `ELSE ${formatExpression(otherwise)}`,
    'END',
  );
}

function formatOperator(expression: OperatorExpression, not: '' | 'NOT '): string {
  const { operator, operands } = expression;
  const precedence = precedenceOf(expression);
  const at = (index: number, lowest: number = Precedence.SUM): string => formatOperand(operands[index], lowest);
  switch (operator) {
    case 'AND':
    case 'OR':
      return operands.map((operand) => formatOperand(operand, precedence)).join(` ${operator} `);
    case 'NOT':
      return spellsNot(operands[0]) ? format(operands[0], 'NOT ') : `NOT ${at(0, precedence)}`;
    case 'NEGATE':
      return operands[0].kind === 'number' ? `- (${at(0)})` : `- ${at(0, precedence)}`;
    case 'BETWEEN':
    case 'BETWEEN SYMMETRIC':
      return `${at(0)} ${not}${operator} ${at(1)} AND ${at(2)}`;
    case 'LIKE':
    case 'SIMILAR TO':
      return words(at(0), not + operator, at(1), operands.length > 2 && `ESCAPE ${at(2)}`);
    case 'OVERLAPS':
      return `(${commas(operands.slice(0, 2), formatExpression)}) OVERLAPS (${commas(operands.slice(2), formatExpression)})`;
    case 'IS JSON':
      return `${at(0, precedence)} IS ${not}JSON ${at(1)}`;
    case 'ITEM':
      return `${at(0, precedence)}[${formatExpression(operands[1])}]`;
    case 'ARRAY':
    case 'MAP':
      return `${operator}[${commas(operands, formatExpression)}]`;
    case 'ROW':
      return `ROW(${commas(operands, formatExpression)})`;
    default:
      return words(at(0, precedence), operator, operands.length > 1 && at(1, precedence + 1));
  }
}

function spellsNot(expression: Expression): boolean {
  if (expression.kind !== 'operator') return expression.kind === 'in-list' || expression.kind === 'in-query';
  return ['BETWEEN', 'BETWEEN SYMMETRIC', 'LIKE', 'SIMILAR TO', 'IS JSON'].includes(expression.operator);
}

function precedenceOf(expression: Expression): number {
  if (expression.kind === 'in-list' || expression.kind === 'in-query') return Precedence.MEMBERSHIP;
  if (expression.kind === 'quantified') return Precedence.COMPARISON;
  if (expression.kind !== 'operator') return Precedence.PRIMARY;
  const { operator, operands } = expression;
  switch (operator) {
    case 'OR':
    case 'AND':
      return Precedence[operator];
    case 'NOT':
      return spellsNot(operands[0]) ? precedenceOf(operands[0]) : Precedence.NOT;
    case 'IS DISTINCT FROM':
    case 'IS NOT DISTINCT FROM':
    case 'OVERLAPS':
      return Precedence.COMPARISON;
    case 'BETWEEN':
    case 'BETWEEN SYMMETRIC':
    case 'LIKE':
    case 'SIMILAR TO':
      return Precedence.MEMBERSHIP;
    case 'NEGATE':
      return Precedence.SIGN;
    default:
      return operator.startsWith('IS ') ? Precedence.IS : (SYMBOL_PRECEDENCE.get(operator) ?? Precedence.PRIMARY);
  }
}
