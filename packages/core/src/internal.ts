/** @internal Shared between Millrace's own engine packages. Plug-ins and applications must not import it. */

export { formatExternal } from './external/external-value.js';
export { createRow, layoutOf, type RowLayout } from './external/row.js';
export { isSecret, readOptions } from './options/read-options.js';
export { resolveReferences } from './options/references.js';
export { maskedSql } from './options/secret-sql.js';
export { parseDuration } from './options/units.js';
export type { SearchRoots } from './plugins/discovery.js';
export { namedFormats, readFactoryOptions } from './plugins/factory-options.js';
export { findPackage, mainFile } from './plugins/package-files.js';
export { type InstalledPlugins, PluginRegistry } from './plugins/plugin-registry.js';
export { type StorableOptions, withoutSecrets } from './plugins/secret-options.js';
export type { TargetFactory } from './plugins/target-factory.js';
export { sortedJson } from './sorted-json.js';
export * from './span.js';
export { suggestion } from './text.js';
export { divideHalfUp, powerOfTen } from './values/decimal.js';
export { fixedZone, MAX_OFFSET, toLaterInstant, UTC } from './values/time-zone.js';
