import { printable } from '@millrace/core';
import { range } from '../expressions.js';
import type { LogicalNode } from '../logical/nodes.js';
import type { ExpressionText } from './expression-text.js';
import { type Attributes, nodeText, shapeText, sharedAttributesOf } from './node-text.js';

/** `text` is over the node's inputs. */
export function logicalText(node: LogicalNode, text: ExpressionText, extra: Attributes): string {
  const name =
    node.kind === 'scan' ? 'TableScan' : node.kind.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase());
  return nodeText(`Logical${name}`, { ...ownAttributesOf(node, text), ...sharedAttributesOf(node, text), ...extra });
}

function ownAttributesOf(node: LogicalNode, text: ExpressionText): Attributes {
  switch (node.kind) {
    case 'scan':
      return {
        table: printable(node.table.reference.name),
        fields: text.over(node.fields).columns(range(node.fields.length)),
      };
    case 'project':
      return { select: text.named(node.expressions, node.fields) };
    case 'window':
    case 'window-aggregate':
      return { window: shapeText(node.shape, text.column(node.timeColumn)) };
    case 'temporal-join':
      return { asOf: text.column(node.timeColumn) };
    default:
      return {};
  }
}
