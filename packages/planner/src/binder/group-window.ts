import { errorAt } from '@millrace/core/internal';
import type { Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { columnAt, digestOf } from '../expressions.js';
import { asColumns } from '../logical/build.js';
import type { LogicalNode, Window } from '../logical/nodes.js';
import type { WindowShape } from '../physical/window-nodes.js';
import type { Clause } from './context.js';
import { bindExpression } from './expression.js';
import { plainNameOf } from './function-names.js';
import { bindWindowShape, isWindowFunction, WINDOW_LENGTHS, type WindowFunction, windowOver } from './window-shape.js';

const PROPERTIES: Readonly<Record<string, number>> = { START: 0, END: 1, ROWTIME: 2, PROCTIME: 2 };

/** The older kind of window: `GROUP BY TUMBLE(ts, INTERVAL '1' HOUR)`, read by TUMBLE_START and its kin. */
export class GroupWindow {
  readonly #node: ast.CallExpression;
  readonly #time: Expression;
  readonly #shape: WindowShape;
  #columns: readonly Expression[] = [];

  static isCall(node: ast.Expression): node is ast.CallExpression {
    return node.kind === 'call' && isWindowFunction(plainNameOf(node));
  }

  constructor(node: ast.CallExpression, clause: Clause) {
    const name = plainNameOf(node) as WindowFunction;
    if (name === 'CUMULATE') throw errorAt(node.span, 'VALIDATION', 'CUMULATE belongs in FROM.');
    this.#node = node;
    [this.#time, this.#shape] = bindWindowArguments(node, name, clause);
  }

  /** The window's start, end and time, once it is applied. */
  get columns(): readonly Expression[] {
    return this.#columns;
  }

  /** Appends the window's columns. A session is cut for each value of the other keys. */
  apply(input: LogicalNode, otherKeys: readonly Expression[]): Window {
    const { node, columns } = asColumns(input, [this.#time, ...(this.#shape.kind === 'session' ? otherKeys : [])]);
    const window = windowOver(node, this.#shape, columns[0], columns.slice(1), this.#node.span);
    this.#columns = [0, 1, 2].map((i) => columnAt(window.fields, node.fields.length + i));
    return window;
  }

  /** Binds a call such as TUMBLE_END, if it has this window's arguments. */
  bindProperty(node: ast.CallExpression, clause: Clause): Expression | undefined {
    const [name, property, ...rest] = plainNameOf(node).split('_');
    if (name !== plainNameOf(this.#node) || !Object.hasOwn(PROPERTIES, property) || rest.length > 0) return undefined;
    const [time, shape] = bindWindowArguments(node, name as WindowFunction, clause);
    const isSame = digestOf(time) === digestOf(this.#time) && JSON.stringify(shape) === JSON.stringify(this.#shape);
    return isSame ? this.#columns[PROPERTIES[property]] : undefined;
  }
}

function bindWindowArguments(
  node: ast.CallExpression,
  name: WindowFunction,
  clause: Clause,
): [Expression, WindowShape] {
  const [time, ...lengths] = node.args;
  if (lengths.length !== WINDOW_LENGTHS[name].length) {
    throw errorAt(
      node.span,
      'VALIDATION',
      `It is written ${plainNameOf(node)}(time, ${WINDOW_LENGTHS[name].join(', ').toLowerCase()}).`,
    );
  }
  return [bindExpression(time, clause), bindWindowShape(name, lengths, clause.context)];
}
