import { type ApplicationRule, checkApplicationRule } from '@millrace/planner';
import { parseDataType, parseExpression } from '@millrace/sql';
import type { Session } from '../session/session.js';
import { checkText, invalid } from './arguments.js';
import { cast } from './literals.js';
import { derived, select } from './syntax.js';

/** Says that one scalar SQL expression may always take the place of another. */
export interface OptimizerRule {
  /** Errors show it. A later rule of the same name replaces this one. */
  readonly name: string;
  /** The SQL type of each name that stands for any expression in `match`, such as `{ s: 'STRING' }`. */
  readonly variables: Readonly<Record<string, string>>;
  /** A call or an operator over variables and literals, such as `CHAR_LENGTH(s) = 0`. */
  readonly match: string;
  /** An expression of the same type and value, such as `s = ''`. */
  readonly replacement: string;
}

export function parseRule(rule: OptimizerRule): ApplicationRule {
  if (typeof rule?.variables !== 'object' || rule.variables === null)
    throw invalid('addOptimizerRule() takes { name, variables, match, replacement }.');
  const { name, variables } = rule;
  checkText(name, "A rule's name");
  const columns = Object.entries(variables).map(([variable, type]) => {
    checkText(type, "A variable's type");
    return { expression: cast({ kind: 'null' }, parseDataType(type)), alias: { name: variable } };
  });
  const sides = (['match', 'replacement'] as const).map((part) => {
    checkText(rule[part], `A rule's ${part}`);
    return { expression: parseExpression(rule[part], `${part} of rule ${name}`) };
  });
  return { name, query: select(columns.length === 0 ? undefined : derived(select(undefined, columns)), sides) };
}

export async function addRule(rule: ApplicationRule, session: Session): Promise<void> {
  await checkApplicationRule(rule, session.plannerContext());
  session.optimizerRules.set(rule.name, rule);
}
