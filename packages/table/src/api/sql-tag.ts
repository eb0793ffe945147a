import { formatExpression } from '@millrace/sql';
import { invalid } from './arguments.js';
import { checkWritable, isExpression, nodeOf } from './expression-parts.js';
import { isTable } from './relation.js';

/** Strings, quoted names and comments, each of which may lack its end. A hint is no comment. */
const ENCLOSED = /'[^']*('?)|`[^`]*(`?)|"[^"]*("?)|(?:--|\/\/)[^\r\n]*([\r\n]?)|\/\*(?!\+).*?(\*\/|$)/gs;
const NAME_OR_STRING = /`[^`]*`|(?:'[^']*')+/g;
const OPENS_LIST = /\bIN\s*\(\s*$/i;

/**
 * Builds SQL text in which each value is a literal, whatever it holds. A Table stands for its rows, an expression for
 * itself, and an array inside `IN (…)` for its items.
 */
export function sql(texts: TemplateStringsArray, ...values: readonly unknown[]): string {
  if (!Array.isArray(texts)) throw invalid('sql is a template tag, as in sql`SELECT …`, and no function to call.');
  const parts = texts.map((text, i) => text ?? texts.raw[i]);
  const bound = values.map((value, i) => {
    const last = [...parts[i].matchAll(ENCLOSED)].at(-1);
    if (last?.slice(1).includes('')) {
      throw invalid(
        `Value ${i + 1} of the sql template is inside quotes or a comment.`,
        'Leave the quotes out: text gets its own.',
      );
    }
    const isList = Array.isArray(value) && OPENS_LIST.test(parts[i]);
    if (isList && value.length === 0)
      throw invalid(`Value ${i + 1} of the sql template is an empty list, which IN cannot take.`);
    const text = isList ? value.map(textOf).join(', ') : textOf(value);
    // The spaces keep a value from joining its neighbours into another token, as in `-` and `-1`.
    const before = /[^\s(]$/.test(parts[i]) ? ' ' : '';
    const after = /^[\s,)]/.test(parts[i + 1]) ? '' : ' ';
    return parts[i] + before + inEveryDialect(text) + after;
  });
  return (bound.join('') + parts[values.length]).trimEnd();
}

function textOf(value: unknown): string {
  if (isTable(value)) return String(value);
  // SQL reads a whole number as an INT or a BIGINT by its size.
  if (Number.isSafeInteger(value)) return String(value);
  const node = nodeOf(value);
  if (!isExpression(value)) return formatExpression(node);
  checkWritable(node, 'An expression in a sql template');
  return node.kind === 'name' || node.kind === 'star' ? formatExpression(node) : `(${formatExpression(node)})`;
}

/** In Hive's strings a backslash escapes what follows, even the closing quote. Both dialects read `U&'…'` alike. */
function inEveryDialect(text: string): string {
  return text.replace(NAME_OR_STRING, (token) =>
    token.startsWith("'") && token.includes('\\') ? `U&${token.replaceAll('\\', '\\\\')}` : token,
  );
}
