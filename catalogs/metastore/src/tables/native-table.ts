// A table of Hive's own, as a definition whose options the hive connector reads.
import { type CatalogBaseTable, type CatalogTable, MillraceError, type Properties, quote } from '@millrace/core';
import type { HiveTable } from '../hive-objects.js';
import { defined, filterKeys, isTrue, literal, mapKeys, own, underPrefix, withPrefix } from '../properties.js';
import { isBookkeeping } from '../statistics.js';
import { checkKeysComeLast, columnsOf, hiveColumnsOf } from './hive-columns.js';
import { FILE_FORMAT, isStorageKey, storageOf, storageOptions } from './storage.js';

const CONNECTOR = 'hive';
const IS_EXTERNAL = 'hive.is-external';
/** Hive allows any parameter, and the connector refuses an option that it does not know. So others stand under this. */
const PROPERTY = 'hive.property.';
const OPTION =
  /^(?:auto-compaction$|(?:compaction|connection|error-handling|lookup|partition|scan|sink|streaming-source)\.)/;
/** What the catalog tells the connector. It is never stored, so a copy of the definition is a table of its own. */
export const HANDED_ON = 'metastore.';
/** Hive 4 keeps a managed table as an external one with these. */
const [TRANSLATED, PURGE] = ['TRANSLATED_TO_EXTERNAL', 'external.table.purge'];

/** The Hive dialect names no connector, but always says how the table is stored. */
export function definesNativeTable(table: CatalogBaseTable): table is CatalogTable {
  const connector = own(table.options, 'connector');
  return (
    table.kind === 'table' &&
    (connector === undefined ? Object.keys(table.options).some(isStorageKey) : connector === CONNECTOR)
  );
}

const isExternal = ({ parameters }: Pick<HiveTable, 'parameters'>): boolean =>
  isTrue(parameters, 'EXTERNAL') && !isTrue(parameters, TRANSLATED);
const isHidden = (key: string, { parameters }: Pick<HiveTable, 'parameters'>): boolean =>
  isBookkeeping(key) ||
  ['EXTERNAL', TRANSLATED, 'bucketing_version', 'is_generic'].includes(key) ||
  (key === PURGE && isTrue(parameters, TRANSLATED));

/** `catalogOptions` open the catalog again. */
export function nativeDefinition(stored: HiveTable, catalogOptions: Properties): CatalogTable {
  const { sd = {}, parameters } = stored;
  const storage = storageOptions(sd);
  const isParquet = storage[FILE_FORMAT] === 'parquet';
  const shown = filterKeys(parameters, (key) => !isHidden(key, stored) && key !== 'comment' && key !== 'connector');
  const isOption = (key: string): boolean => OPTION.test(key) || (isParquet && key.startsWith('parquet.'));
  const { numBuckets = 0, bucketCols = [] } = sd;
  return {
    kind: 'table',
    columns: columnsOf(stored),
    partitionKeys: (stored.partitionKeys ?? []).map(({ name }) => name),
    distribution:
      numBuckets > 0 && bucketCols.length > 0
        ? { algorithm: 'HASH', columns: bucketCols, buckets: numBuckets }
        : undefined,
    options: defined({
      ...mapKeys(shown, (key) => (isOption(key) ? key : PROPERTY + key)),
      ...storage,
      connector: CONNECTOR,
      format: isParquet ? 'parquet' : undefined,
      [IS_EXTERNAL]: isExternal(stored) ? 'true' : undefined,
      ...withPrefix(HANDED_ON, {
        ...withPrefix('catalog.', catalogOptions),
        database: literal(stored.dbName),
        table: literal(stored.tableName),
        ...defined({ location: sd.location && literal(sd.location) }),
      }),
    }),
    comment: own(parameters, 'comment'),
  };
}

/** `old` is the table that is altered, or only the name of a new one. */
export function nativeTable(table: CatalogTable, old: HiveTable): HiveTable {
  const { cols, partitionKeys } = hiveColumnsOf(table);
  if (old.sd === undefined) checkKeysComeLast(table);
  else if (keysText(partitionKeys) !== keysText(old.partitionKeys)) {
    throw new MillraceError('UNSUPPORTED', "A Hive table's partition keys cannot be changed.");
  }
  const { connector: _, format, [IS_EXTERNAL]: external, ...options } = table.options;
  const sd = storageOf({ ...defined({ [FILE_FORMAT]: format }), ...options }, old.sd);
  if (format !== undefined && ![sd, old.sd].some((storage) => storageOptions(storage)[FILE_FORMAT] === format)) {
    throw new MillraceError(
      'INVALID_OPTION',
      `The option 'format' is ${quote(format)}, which is not how the table is stored.`,
      {
        hint: `Set '${FILE_FORMAT}' instead.`,
      },
    );
  }
  const parameters = defined({
    ...filterKeys(old.parameters, (key) => isHidden(key, old) || key === 'connector'),
    ...externalParameters(external, old),
    ...underPrefix(PROPERTY, options),
    ...filterKeys(options, (key) => !isStorageKey(key) && !key.startsWith(PROPERTY) && !key.startsWith(HANDED_ON)),
    ...defined({ comment: table.comment }),
    ...defined({ comment: own(options, 'comment') }),
  });
  return {
    ...old,
    tableType: isTrue(parameters, 'EXTERNAL') ? 'EXTERNAL_TABLE' : 'MANAGED_TABLE',
    sd: { ...sd, cols, ...buckets(table) },
    partitionKeys,
    parameters,
  };
}

function keysText(keys: HiveTable['partitionKeys'] = []): string {
  return JSON.stringify(keys.map(({ name, type }) => [name, type]));
}

/** It is the parameter that makes Hive spare the files, not the table's type. */
function externalParameters(text: string | undefined, old: HiveTable): Record<string, string | undefined> {
  if (text !== undefined && !/^(true|false)$/i.test(text)) {
    throw new MillraceError(
      'INVALID_OPTION',
      `The option '${IS_EXTERNAL}' must be 'true' or 'false', not ${quote(text)}.`,
    );
  }
  const wanted = text?.toLowerCase() === 'true';
  if (text === undefined || wanted === isExternal(old)) return {};
  return { EXTERNAL: String(wanted).toUpperCase(), [TRANSLATED]: undefined, [PURGE]: undefined };
}

function buckets({ distribution }: CatalogTable): { numBuckets: number; bucketCols: string[] } {
  if (distribution === undefined) return { numBuckets: -1, bucketCols: [] };
  const { algorithm, columns, buckets: numBuckets } = distribution;
  if (algorithm === 'RANGE' || columns.length === 0 || numBuckets === undefined) {
    throw new MillraceError('UNSUPPORTED', "A Hive table's buckets must be by a hash of columns, and have a number.");
  }
  return { numBuckets, bucketCols: columns.map((name) => name.toLowerCase()) };
}
