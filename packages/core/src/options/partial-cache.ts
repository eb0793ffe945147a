import { MillraceError } from '../errors.js';
import type { LookupCache } from '../spi/source.js';
import { type OptionValues, option } from './option.js';

/** Flink's options for `'lookup.cache' = 'PARTIAL'`, for a connector that has look-ups. */
export const partialCacheOptions = {
  'lookup.partial-cache.max-rows': option.integer(1)({ description: 'The most rows to keep.' }),
  'lookup.partial-cache.expire-after-write': option.duration({ description: 'How long to keep an answer.' }),
  'lookup.partial-cache.expire-after-access': option.duration({ description: 'How long to keep an unused answer.' }),
  'lookup.partial-cache.cache-missing-key': option.boolean({
    description: 'Whether to remember that a key has no rows.',
    default: 'true',
  }),
};

export function partialCacheOf(options: OptionValues<typeof partialCacheOptions>): LookupCache {
  const limits = {
    maxRows: options['lookup.partial-cache.max-rows'],
    expireAfterWrite: options['lookup.partial-cache.expire-after-write'],
    expireAfterAccess: options['lookup.partial-cache.expire-after-access'],
  };
  if (Object.values(limits).every((limit) => limit === undefined)) {
    throw new MillraceError('INVALID_OPTION', "'lookup.cache' = 'PARTIAL' needs a limit, or it would grow for ever.", {
      hint: "Set 'lookup.partial-cache.max-rows', or its 'expire-after-write' or 'expire-after-access'.",
    });
  }
  return { ...limits, cacheMissingKey: options['lookup.partial-cache.cache-missing-key'] };
}
