import { MillraceError, type Option, type OptionValues, type Properties, quote } from '@millrace/core';
import type { AsyncOptions, PlannerSettings } from '@millrace/planner';
import { SETTINGS } from './declarations.js';
import { FORMER_KEYS } from './job-settings.js';
import { checkUndeclaredKey } from './undeclared-keys.js';

type Values = OptionValues<typeof SETTINGS>;

/** A session's settings, each checked as it is set. */
export class Settings {
  readonly #initial: ReadonlyMap<string, string>;
  #texts = new Map<string, string>();

  /** RESET goes back to `initial`. */
  constructor(initial: Readonly<Record<string, unknown>>) {
    if (Object.hasOwn(initial, 'execution.target')) this.set('execution.target', initial['execution.target']);
    for (const [key, value] of Object.entries(initial)) this.set(key, value);
    this.#initial = new Map(this.#texts);
  }

  /** Whether jobs run in this process. */
  get isLocal(): boolean {
    return this.get('execution.target') === 'local';
  }

  set(givenKey: string, value: unknown): void {
    const key = currentKey(givenKey);
    if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') {
      throw new MillraceError('INVALID_OPTION', `The setting ${quote(key)} must be a string, a number or a boolean.`);
    }
    const text = String(value);
    const declaration = declarationOf(key);
    // Another target may have what Millrace lacks.
    if (declaration === undefined && this.isLocal) checkUndeclaredKey(key, text);
    if (declaration !== undefined && declaration.parse(text) === undefined) {
      const problem = `must be ${declaration.expected}, not ${quote(text)}`;
      throw new MillraceError('INVALID_OPTION', `The setting ${quote(key)} ${problem}.`);
    }
    this.#texts.set(key, text);
  }

  reset(givenKey: string): void {
    const key = currentKey(givenKey);
    if (declarationOf(key) === undefined && this.isLocal) checkUndeclaredKey(key);
    const initial = this.#initial.get(key);
    if (initial === undefined) this.#texts.delete(key);
    else this.#texts.set(key, initial);
  }

  resetAll(): void {
    this.#texts = new Map(this.#initial);
  }

  get<Key extends keyof Values>(key: Key): Values[Key] {
    return parsed(key, this.textOf(key));
  }

  /** The dialect now, and the one that RESET brings back. */
  get dialects(): [now: Values['table.sql-dialect'], initial: Values['table.sql-dialect']] {
    const key = 'table.sql-dialect';
    return [this.get(key), parsed(key, this.#initial.get(key) ?? SETTINGS[key].default)];
  }

  textOf(givenKey: string): string | undefined {
    const key = currentKey(givenKey);
    return this.#texts.get(key) ?? declarationOf(key)?.default;
  }

  /** What was set, without the defaults. */
  given(): Properties {
    return Object.fromEntries(this.#texts);
  }

  forPlanner(): PlannerSettings {
    const timeZone = this.get('table.local-time-zone');
    return {
      runtimeMode: this.get('execution.runtime-mode'),
      timeZone: timeZone === 'default' ? systemTimeZone() : timeZone,
      optimize: this.get('table.optimizer.enabled'),
      joinReorder: this.get('table.optimizer.join-reorder-enabled'),
      broadcastThreshold: this.get('table.optimizer.join.broadcast-threshold'),
      watermarkInterval: this.get('pipeline.auto-watermark-interval'),
      sourceIdleTimeout: this.get('table.exec.source.idle-timeout'),
      stateTtl: this.get('table.exec.state.ttl'),
      miniBatch: this.get('table.exec.mini-batch.enabled')
        ? { size: this.get('table.exec.mini-batch.size'), latency: this.get('table.exec.mini-batch.allow-latency') }
        : undefined,
      aggregatePhases: this.get('table.optimizer.agg-phase-strategy'),
      distinctBuckets: this.get('table.optimizer.distinct-agg.split.enabled')
        ? this.get('table.optimizer.distinct-agg.split.bucket-num')
        : undefined,
      cdcEventsDuplicate: this.get('table.exec.source.cdc-events-duplicate'),
      dynamicTableOptions: this.get('table.dynamic-table-options.enabled'),
      notNullEnforcer: this.get('table.exec.sink.not-null-enforcer'),
      lengthEnforcer: this.get('table.exec.sink.type-length-enforcer'),
      upsertMaterialize: this.get('table.exec.sink.upsert-materialize'),
      lookupCapacity: this.get('table.exec.async-lookup.buffer-capacity'),
      lookupTimeout: this.get('table.exec.async-lookup.timeout'),
      lookupOutputMode: this.get('table.exec.async-lookup.output-mode'),
      asyncScalar: this.#asyncOptions('scalar', this.get('table.exec.async-scalar.max-attempts')),
      asyncTable: this.#asyncOptions('table', this.get('table.exec.async-table.max-retries')),
    };
  }

  jobParameters(): Properties {
    return { ...this.given(), ...this.get('pipeline.global-job-parameters') };
  }

  #asyncOptions(kind: 'scalar' | 'table', retries: number): AsyncOptions {
    return {
      capacity: this.get(`table.exec.async-${kind}.max-concurrent-operations`),
      timeout: this.get(`table.exec.async-${kind}.timeout`),
      retries: this.get(`table.exec.async-${kind}.retry-strategy`) === 'NO_RETRY' ? 0 : retries,
      retryDelay: this.get(`table.exec.async-${kind}.retry-delay`),
    };
  }
}

function parsed<Key extends keyof Values>(key: Key, text: string | undefined): Values[Key] {
  return (text === undefined ? undefined : SETTINGS[key].parse(text)) as Values[Key];
}

function currentKey(key: string): string {
  return FORMER_KEYS.get(key) ?? key;
}

function declarationOf(key: string): Option | undefined {
  return Object.hasOwn(SETTINGS, key) ? SETTINGS[key as keyof Values] : undefined;
}

let systemZone: string | undefined;

/** Where TZ names no zone, Node's dates are in UTC. */
function systemTimeZone(): string {
  systemZone ??= new Intl.DateTimeFormat().resolvedOptions().timeZone;
  return systemZone === undefined || systemZone === 'Etc/Unknown' ? 'UTC' : systemZone;
}
