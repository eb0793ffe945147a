import type { Properties } from '@millrace/core';

export function own(properties: Properties | undefined, key: string): string | undefined {
  return properties !== undefined && Object.hasOwn(properties, key) ? properties[key] : undefined;
}

/** Leaves out what is undefined. */
export function defined(properties: Readonly<Record<string, string | undefined>>): Properties {
  return Object.fromEntries(
    Object.entries(properties).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}

export function filterKeys(properties: Properties | undefined, keeps: (key: string) => boolean): Properties {
  return Object.fromEntries(Object.entries(properties ?? {}).filter(([key]) => keeps(key)));
}

export function mapKeys(properties: Properties | undefined, rename: (key: string) => string): Properties {
  return Object.fromEntries(Object.entries(properties ?? {}).map(([key, value]) => [rename(key), value]));
}

export function withPrefix(prefix: string, properties: Properties | undefined): Properties {
  return mapKeys(properties, (key) => prefix + key);
}

/** Those whose keys have the prefix, without it. */
export function underPrefix(prefix: string, properties: Properties | undefined): Properties {
  return mapKeys(
    filterKeys(properties, (key) => key.startsWith(prefix)),
    (key) => key.slice(prefix.length),
  );
}

export function isTrue(properties: Properties | undefined, key: string): boolean {
  return own(properties, key)?.toLowerCase() === 'true';
}

/** So that the engine does not take it for a reference to an environment variable. */
export function literal(text: string): string {
  return text.replace(/\$\{env:/g, '$$$&');
}
