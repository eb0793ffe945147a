import { Duration } from '@millrace/core';
import { formatMap } from './function-settings.js';
import type { Settings } from './settings.js';

export type SettingValues = Readonly<Record<string, string | number | boolean>>;

/** The settings that SET and RESET change. A statement keeps those that it was planned with. */
export class TableConfig {
  readonly #settings: Settings;

  /** @internal */
  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Throws where SET would fail. */
  set(key: string, value: SettingValues[string]): this {
    this.#settings.set(key, value);
    return this;
  }

  /** What was set, or else the default, as text. */
  get(key: string): string | undefined {
    return this.#settings.textOf(key);
  }

  /** Flink's way to the settings as a map, which this already is. */
  getConfiguration(): this {
    return this;
  }

  setString(key: string, value: string): this {
    return this.set(key, value);
  }

  addConfiguration(settings: SettingValues): this {
    for (const [key, value] of Object.entries(settings)) this.set(key, value);
    return this;
  }

  /** How long the state of a key is kept after its last change. Takes text such as `'1 h'` too. Zero is for ever. */
  setIdleStateRetention(retention: Duration | string): this {
    return this.set('table.exec.state.ttl', retention instanceof Duration ? `${retention.toMillis()} ms` : retention);
  }

  getIdleStateRetention(): Duration {
    return Duration.ofMillis(this.#settings.get('table.exec.state.ttl'));
  }

  /** For a function's `getJobParameter`. */
  addJobParameter(key: string, value: SettingValues[string]): this {
    const setting = 'pipeline.global-job-parameters';
    return this.set(setting, formatMap({ ...this.#settings.get(setting), [key]: String(value) }));
  }

  setSqlDialect(dialect: 'default' | 'hive'): this {
    return this.set('table.sql-dialect', dialect);
  }

  getSqlDialect(): 'default' | 'hive' {
    return this.#settings.get('table.sql-dialect');
  }

  setLocalTimeZone(zone: string): this {
    return this.set('table.local-time-zone', zone);
  }

  getLocalTimeZone(): string {
    return this.#settings.forPlanner().timeZone;
  }
}
