import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MillraceError, type Option, type Properties, quote } from '@millrace/core';
import { options as declarations, type HiveCatalogOptions, URIS } from './options.js';
import { defined, literal, own } from './properties.js';

export const IDENTIFIER = 'hive';
/** Beside the options, those of CREATE CATALOG as they were written. */
export const WRITTEN = Symbol('written');

export interface CatalogSetup {
  /** Its directories are absolute. */
  readonly options: HiveCatalogOptions;
  /** The options with which a Hive table's connector opens the catalog again, in any thread or process. */
  readonly handedOn: Properties;
}

export function setupOf(given: HiveCatalogOptions & { readonly [WRITTEN]?: Properties }): CatalogSetup {
  for (const [key, value] of Object.entries(given)) check(key, value);
  const place = defined({
    'hive-conf-dir': localDirectory(given['hive-conf-dir']),
    warehouse: localDirectory(given.warehouse),
    [URIS]: given[URIS],
  });
  if (Object.keys(place).length === 0) {
    throw new MillraceError('INVALID_OPTION', 'The catalog does not say where its metastore is.', {
      hint: `Set 'hive-conf-dir' or '${URIS}' for a server, or 'warehouse' for a directory.`,
    });
  }
  const handedOn = Object.entries(place).map(([key, value]) => {
    const written = own(given[WRITTEN], key);
    return [key, written?.includes('${env:') ? written : literal(value)];
  });
  return { options: { ...given, ...place }, handedOn: { type: IDENTIFIER, ...Object.fromEntries(handedOn) } };
}

/** Options that were given in code have met no check yet. */
function check(key: string, value: unknown): void {
  if (!Object.hasOwn(declarations, key)) {
    throw new MillraceError('INVALID_OPTION', `A HiveCatalog has no option ${quote(key)}.`, {
      hint: `The options are: ${Object.keys(declarations).join(', ')}.`,
    });
  }
  const { parse, expected }: Option = declarations[key as keyof typeof declarations];
  if (value === undefined || (typeof value === 'string' && parse(value) !== undefined)) return;
  throw new MillraceError(
    'INVALID_OPTION',
    `The option ${quote(key)} must be ${expected}, not ${quote(String(value))}.`,
  );
}

function localDirectory(written: string | undefined): string | undefined {
  const text = written?.trim();
  if (text === undefined || !/^file:/i.test(text)) return text && resolve(text);
  try {
    // People put file:// before a plain path, where these characters mean themselves.
    return resolve(fileURLToPath(text.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent)));
  } catch {
    throw new MillraceError('INVALID_OPTION', `${quote(text)} is not a local directory.`);
  }
}
