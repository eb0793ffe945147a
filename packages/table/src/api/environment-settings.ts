import type { Clock } from '@millrace/core';
import { Session } from '../session/session.js';
import type { SettingValues } from '../settings/table-config.js';
import { checkText } from './arguments.js';

interface Choices {
  readonly configuration: SettingValues;
  readonly catalog: string;
  readonly database: string;
}

const DEFAULT_CHOICES: Choices = { configuration: {}, catalog: 'default_catalog', database: 'default_database' };

/** How a `TableEnvironment` starts. */
export class EnvironmentSettings {
  readonly #choices: Choices;

  /** @internal */
  constructor(choices: Choices) {
    this.#choices = choices;
  }

  static newInstance(): EnvironmentSettingsBuilder {
    return new EnvironmentSettingsBuilder();
  }

  static inStreamingMode(): EnvironmentSettings {
    return EnvironmentSettings.newInstance().inStreamingMode().build();
  }

  static inBatchMode(): EnvironmentSettings {
    return EnvironmentSettings.newInstance().inBatchMode().build();
  }

  isStreamingMode(): boolean {
    return String(this.#choices.configuration['execution.runtime-mode']).toLowerCase() !== 'batch';
  }

  getConfiguration(): SettingValues {
    return { ...this.#choices.configuration };
  }

  getBuiltInCatalogName(): string {
    return this.#choices.catalog;
  }

  getBuiltInDatabaseName(): string {
    return this.#choices.database;
  }
}

export class EnvironmentSettingsBuilder {
  #choices = DEFAULT_CHOICES;

  inStreamingMode(): this {
    return this.withConfiguration({ 'execution.runtime-mode': 'streaming' });
  }

  inBatchMode(): this {
    return this.withConfiguration({ 'execution.runtime-mode': 'batch' });
  }

  /** Older Flink programs choose between two planners. There is one. */
  useBlinkPlanner(): this {
    return this;
  }

  /** Takes the keys of SET. */
  withConfiguration(settings: SettingValues): this {
    this.#choices = { ...this.#choices, configuration: { ...this.#choices.configuration, ...settings } };
    return this;
  }

  withBuiltInCatalogName(catalog: string): this {
    checkText(catalog, "A catalog's name");
    this.#choices = { ...this.#choices, catalog };
    return this;
  }

  withBuiltInDatabaseName(database: string): this {
    checkText(database, "A database's name");
    this.#choices = { ...this.#choices, database };
    return this;
  }

  build(): EnvironmentSettings {
    return new EnvironmentSettings(this.#choices);
  }
}

export function newSession(settings: SettingValues | EnvironmentSettings = {}, clock?: Clock): Session {
  if (!(settings instanceof EnvironmentSettings)) return new Session(settings, clock);
  const session = new Session(settings.getConfiguration(), clock);
  session.catalogs.startWith([settings.getBuiltInCatalogName(), settings.getBuiltInDatabaseName()]);
  return session;
}
