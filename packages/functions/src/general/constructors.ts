import { type MapType, notNull, Types } from '@millrace/core';
import type { ScalarFunction } from '../definition.js';
import { badArguments, checkArguments } from '../signature.js';
import { mapBuilderOf } from '../types/map-builder.js';
import { unify } from './operands.js';
import { unsupported } from './rewritten.js';

export const CONSTRUCTORS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'ARRAY',
    category: 'collection',
    syntax: 'ARRAY[value, ...]',
    description: 'An array of the values, in their common type.',
    takesNulls: true,
    resolve(given) {
      const { type, args } = unify('The elements of ARRAY', checkArguments('ARRAY', ['any', 'any*'], given));
      return { args, type: notNull(Types.array(type)) };
    },
    generate: (args) => `[${args.join(', ')}]`,
  },
  {
    kind: 'scalar',
    name: 'MAP',
    category: 'collection',
    syntax: 'MAP[key, value, ...]',
    description: 'A map of the keys and values; of equal keys, the last counts.',
    takesNulls: true,
    resolve(args) {
      if (args.length === 0 || args.length % 2 !== 0) throw badArguments('MAP', args, 'pairs of a key and a value');
      const [keys, values] = ['keys', 'values'].map((part, parity) =>
        unify(
          `The ${part} of MAP`,
          args.filter((_, i) => i % 2 === parity),
        ),
      );
      return {
        args: keys.args.flatMap((key, i) => [key, values.args[i]]),
        type: notNull(Types.map(keys.type, values.type)),
      };
    },
    generate(args, { type }, context) {
      const entries = args.flatMap((key, i) => (i % 2 === 0 ? [`[${key}, ${args[i + 1]}]`] : []));
      return `${context.constant(mapBuilderOf((type as MapType).key))}([${entries.join(', ')}])`;
    },
  },
  {
    kind: 'scalar',
    name: 'ROW',
    category: 'collection',
    syntax: 'ROW(value, ...)',
    description: 'A row of the values, with fields named EXPR$0, EXPR$1 and so on.',
    takesNulls: true,
    resolve(args) {
      const fields = checkArguments('ROW', ['any', 'any*'], args).map(({ type }, i) => ({ name: `EXPR$${i}`, type }));
      return { type: notNull(Types.row(fields)) };
    },
    generate: (args) => `[${args.join(', ')}]`,
  },
  ...['OBJECT_OF', 'OBJECT_UPDATE'].map((name) =>
    unsupported(name, 'collection', 'structured types', 'Use a ROW instead.'),
  ),
];
