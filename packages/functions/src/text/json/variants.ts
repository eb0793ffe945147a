import type { ScalarFunction } from '../../definition.js';
import { unsupported } from '../../general/rewritten.js';

export const VARIANT_FUNCTIONS: readonly ScalarFunction[] = ['PARSE_JSON', 'TRY_PARSE_JSON'].map((name) =>
  unsupported(
    name,
    'JSON',
    'the VARIANT type',
    'Keep the JSON as a string, and read it with JSON_VALUE or JSON_QUERY.',
  ),
);
