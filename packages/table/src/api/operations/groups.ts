import { quote } from '@millrace/core';
import type * as ast from '@millrace/sql';
import { pathFrom, pinnedFunction } from '../../session/pins.js';
import { invalid } from '../arguments.js';
import { type ExpressionParts, readMark } from '../expression-parts.js';
import type { Relation } from '../relation.js';
import { builtIn, column, columnNameOf, derived, groupBy, select } from '../syntax.js';
import type { GroupWindowParts } from '../windows.js';
import { expandList } from './column-choices.js';
import { rename } from './columns.js';
import { countWindows } from './count-windows.js';
import { isAggregate, resolve, type Scope, type WindowProperty } from './resolve.js';
import { fieldOf, type Output, project, resultNames, selectList } from './select-list.js';
import type { Step } from './step.js';

/** What `window` and `groupBy` have said. */
export interface Grouping {
  readonly keys: readonly ExpressionParts[];
  readonly window?: GroupWindowParts | undefined;
}

type List = readonly ExpressionParts[];

/** `aggregate` is the call of `aggregate()`, whose result the list can name. */
export async function selectGroups(
  step: Step,
  grouping: Grouping,
  list: List,
  aggregate?: ExpressionParts,
): Promise<Relation> {
  const keys = await keysOf(step, grouping);
  const known = [...keys, ...(aggregate === undefined ? [] : await resultsOf(step.called('aggregate'), aggregate))];
  if (aggregate !== undefined) step.checkDistinct(known.map(({ name }) => name));
  const scope: Scope = {
    aliases: new Map(known.flatMap(({ name, node }) => (columnNameOf(node) === name ? [] : [[name, node]]))),
    columns: aggregate && known.map(({ name }) => name),
  };
  const keyNodes = keys.map(({ node }) => node);
  const { window } = grouping;
  if (window === undefined) return grouped(step, await selectList(list, step, scope), keyNodes);

  if (countsRows(window)) {
    const time = await resolve(window.time, step.called('window'));
    return countWindows(step, { ...window, time }, keyNodes, await selectList(list, step, scope));
  }
  const { key, property } = await windowCalls(step, window);
  const outputs = await selectList(list, step, { ...scope, groupWindow: { alias: window.alias, property } });
  return grouped(step, outputs, [...keyNodes, key]);
}

function countsRows({ lengths }: GroupWindowParts): boolean {
  return lengths.some((length) => readMark(length)?.mark === 'rowInterval');
}

/** SQL's call for GROUP BY, such as `TUMBLE(…)`, and those that read the window, such as `TUMBLE_END(…)`. */
async function windowCalls(
  outer: Step,
  { kind, time, lengths }: GroupWindowParts,
): Promise<{ key: ast.Expression; property(name: WindowProperty): ast.Expression }> {
  const step = outer.called('window');
  const args: ast.Expression[] = [];
  for (const arg of [time, ...lengths]) args.push(await resolve(arg, step));
  const call = builtIn(kind, args);
  return {
    key: { ...call, span: step.place(call) },
    property: (name) => builtIn(`${kind}_${name.toUpperCase()}`, args),
  };
}

function grouped(step: Step, outputs: readonly Output[], keys: readonly ast.Expression[]): Relation {
  const clause = groupBy(keys);
  return project(step, outputs, {
    groupBy: clause && { ...clause, span: step.place(...outputs.map(({ node }) => node)) },
  });
}

async function keysOf(outer: Step, { keys, window }: Grouping): Promise<Output[]> {
  const step = outer.called('groupBy');
  const columns = expandList(keys, step).filter(
    ({ node }) => window === undefined || columnNameOf(node) !== window.alias,
  );
  if (window !== undefined && !keys.some(({ node }) => columnNameOf(node) === window.alias)) {
    throw step.error(`The keys must include the window's alias, ${quote(window.alias)}.`);
  }
  if (window !== undefined && step.input.names.includes(window.alias)) {
    throw step.error(`The window's alias, ${quote(window.alias)}, is also the name of a column.`);
  }
  return selectList(columns, step);
}

/** One column for each field if the aggregate gives a row. */
async function resultsOf(step: Step, call: ExpressionParts): Promise<Output[]> {
  const node = await resolve(call.node, step);
  const type = await step.typeOf(node);
  if (!isAggregate(node)) throw step.error('Only a call of an aggregate function can stand here.', call.node);
  if (type.kind !== 'ROW') return [{ name: resultNames(call, ['TMP_0'], step)[0], node }];
  const own = type.fields.map(({ name }) => name);
  return resultNames(call, own, step).map((name, i) => ({ name, node: fieldOf(node, own[i]) }));
}

const WINDOW_PROPERTIES = ['start', 'end', 'rowtime', 'proctime'] as const;

/** The list sees the keys, the columns that the function emits, and the window. */
export async function selectEmitted(
  outer: Step,
  grouping: Grouping,
  list: List,
  call: ExpressionParts,
): Promise<Relation> {
  const step = outer.called('flatAggregate');
  const { window } = grouping;
  if (window !== undefined && countsRows(window))
    throw step.error('A table aggregate cannot be over a window of rows.');
  const keys = await keysOf(step, grouping);
  const node = await resolve(call.node, step);
  if (node.kind !== 'call') throw step.error('Only a call of a table aggregate function can stand here.', call.node);
  const calls = window && (await windowCalls(step, window));
  const hidden = calls ? WINDOW_PROPERTIES.map((name) => ({ name: `*${name}*`, node: calls.property(name) })) : [];
  const known = [...hidden, ...keys];
  const query = flatAggregateQuery(
    step.source,
    known.map((key) => ({ expression: key.node, alias: { name: key.name } })),
    node,
    [...keys.map((key) => key.node), ...(calls ? [calls.key] : [])],
  );
  const own = (await step.fieldsOf(query)).map(({ name }) => name);
  const names = [...own.slice(0, known.length), ...resultNames(call, own.slice(known.length), step)];
  const emitted = outer.over(rename(step.over({ query, names: own }), names));
  const groupWindow = window && { alias: window.alias, property: (name: WindowProperty) => column(`*${name}*`) };
  return project(emitted, await selectList(list, emitted, { columns: names.slice(hidden.length), groupWindow }));
}

/** Its columns are the keys, then the fields that the function emits. `grouping` is the GROUP BY list. */
function flatAggregateQuery(
  input: ast.TableReference,
  keys: readonly ast.SelectItem[],
  call: ast.CallExpression,
  grouping: readonly ast.Expression[],
): ast.Query {
  const definition = pinnedFunction(call.name);
  if (definition !== undefined && !(definition.kind === 'aggregate' && definition.emitsRows)) {
    throw invalid(
      `flatAggregate takes a table aggregate function, and ${definition.userCode?.label ?? definition.name} is none.`,
    );
  }
  const items = keys.map(({ expression }, i) => ({ expression, alias: { name: `key${i}` } }));
  const grouped = select(input, [...items, { expression: call, alias: { name: 'emitted' } }], {
    groupBy: groupBy(grouping),
  });
  return select(derived(grouped), [
    ...keys.map(({ alias }, i) => ({ expression: column(`key${i}`), alias })),
    { expression: { kind: 'star', qualifier: pathFrom(['emitted']) } },
  ]);
}
