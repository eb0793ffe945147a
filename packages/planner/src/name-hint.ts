import { quote } from '@millrace/core';
import { suggestion } from '@millrace/core/internal';

const MAX_LISTED_NAMES = 20;

/** The hint for a name that is none of `names`, which are the `what`. */
export function nameHint(wrong: string, names: readonly string[], what: string): string | undefined {
  if (names.length === 0) return undefined;
  const otherCase = names.find((name) => name.toLowerCase() === wrong.toLowerCase());
  if (otherCase !== undefined) return `Did you mean ${quote(otherCase)}? Names are case-sensitive.`;
  const listed = names.slice(0, MAX_LISTED_NAMES).map(quote).join(', ');
  return suggestion(wrong, names) ?? `The ${what} are ${listed}${names.length > MAX_LISTED_NAMES ? ', …' : '.'}`;
}
