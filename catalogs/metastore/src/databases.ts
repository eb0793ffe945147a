import type { CatalogDatabase } from '@millrace/core';
import type { HiveDatabase } from './hive-objects.js';
import { givenLocation } from './locations.js';

const DATABASE_LOCATION = 'hive.database.location-uri';

export function databaseOf({ parameters, description }: HiveDatabase): CatalogDatabase {
  return { properties: { ...parameters }, comment: description };
}

/** `old` is the database that is altered, or only the name of a new one. */
export function storedDatabase({ properties, comment }: CatalogDatabase, old: HiveDatabase): HiveDatabase {
  const { [DATABASE_LOCATION]: location, ...parameters } = properties;
  return { ...old, description: comment, parameters, locationUri: givenLocation(location) ?? old.locationUri };
}
