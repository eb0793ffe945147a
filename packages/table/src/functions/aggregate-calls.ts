import type { RowData, Value } from '@millrace/core';
import { type AggregateCall, type AggregateCode, type CodeContext, detach } from '@millrace/functions';
import { AccumulatorCodec } from './accumulator-codec.js';
import { CallSite } from './call-site.js';
import { type Declaration, type Members, methodsOf } from './declaration.js';

/** What state holds of an accumulator, and all that is left of an {@link AccumulatorSlot} once it has been stored. */
interface Stored {
  readonly stored: readonly unknown[];
}

const STORED: PropertyDescriptor = { enumerable: true, get: encodeSlot };

function encodeSlot(this: AccumulatorSlot): Stored['stored'] {
  return AccumulatorSlot.encode(this);
}

/**
 * Keeps an accumulator as the user made it. A serializer sees only one getter, which gives it as plain data, so rows
 * pay nothing for what a checkpoint needs.
 */
class AccumulatorSlot {
  readonly #accumulator: object;
  readonly #codec: AccumulatorCodec;

  constructor(accumulator: object, codec: AccumulatorCodec) {
    this.#accumulator = accumulator;
    this.#codec = codec;
    Object.defineProperty(this, 'stored', STORED);
  }

  get accumulator(): object {
    return this.#accumulator;
  }

  static encode(slot: AccumulatorSlot): Stored['stored'] {
    return slot.#codec.encode(slot.#accumulator);
  }
}

export function aggregateCode(
  declaration: Declaration,
  instance: Members,
  call: AggregateCall,
  code: CodeContext,
): AggregateCode {
  const site = new CallSite(declaration, call.args);
  const createAccumulator = (): object => {
    let accumulator: unknown;
    try {
      accumulator = methodsOf(instance).createAccumulator();
    } catch (error) {
      throw site.failure(error, undefined, 'createAccumulator');
    }
    if (typeof accumulator === 'object' && accumulator !== null) return accumulator;
    throw site.wrongResult('createAccumulator() must give an object, which accumulate() changes in place.', undefined);
  };
  const codec = new AccumulatorCodec(declaration.label, createAccumulator, instance.accumulatorClasses);
  const [fn, slotClass, create, revive] = [
    instance,
    AccumulatorSlot,
    () => new AccumulatorSlot(createAccumulator(), codec),
    ({ stored }: Stored) => new AccumulatorSlot(codec.decode(stored), codec),
  ].map((value) => code.constant(value));

  const live = (slot: string): string =>
    `(${slot} instanceof ${slotClass} ? ${slot} : ${slot} = ${revive}(${slot})).accumulator`;
  const invoke = (method: string, slot: string, rest: readonly string[], row: string): string => `
    const accumulator = ${live(slot)};
    try {
      ${fn}.${method}(${['accumulator', ...rest].join(', ')});
    } catch (error) {
      throw ${code.constant(site)}.failure(error, ${row}, '${method}');
    }`;
  // An accumulator may keep a string, which must then not keep its whole chunk of input alive.
  const change = (method: string, slot: string, args: readonly string[]): string =>
    `if (!(${site.skipsCode(args)})) { ${invoke(method, slot, site.externalCode(args, code, detach), `[${args.join(', ')}]`)} }`;
  const resultOf =
    declaration.kind === 'AGGREGATE'
      ? valueReader(instance, call, site)
      : rowsReader(declaration, instance, call, site);
  return {
    initial: [`${create}()`],
    takesNulls: true,
    accumulate: (slot, args) => change('accumulate', slot(0), args),
    retract: (slot, args) => change('retract', slot(0), args),
    merge: (slot, other) =>
      `const others = [${live(other(0))}]; ${invoke('merge', slot(0), ['others'], '{ accumulator }')}`,
    result: (slot) => `${code.constant(resultOf)}(${live(slot(0))})`,
  };
}

type ResultReader = (accumulator: object) => Value;

function valueReader(instance: Members, { type }: AggregateCall, site: CallSite): ResultReader {
  const read = site.resultReader(type);
  return (accumulator) => {
    try {
      return read(methodsOf(instance).getValue(accumulator), { accumulator });
    } catch (error) {
      throw site.failure(error, { accumulator }, 'getValue');
    }
  };
}

function rowsReader(
  declaration: Declaration,
  instance: Members,
  { args, incremental }: AggregateCall,
  site: CallSite,
): ResultReader {
  const read = site.rowReader(declaration.resultTypeOf(args.map(({ type }) => type)));
  const method = incremental ? 'emitUpdateWithRetract' : 'emitValue';
  return (accumulator) => {
    const rows: RowData[] = [];
    const add = (emitted: unknown, isRetraction: boolean): void => {
      const row = read(emitted, { accumulator });
      if (row !== null) rows.push(incremental ? [row, isRetraction] : [row]);
    };
    const out = {
      collect: (emitted: unknown) => add(emitted, false),
      retract: incremental ? (emitted: unknown) => add(emitted, true) : undefined,
    };
    try {
      methodsOf(instance)[method](accumulator, out);
    } catch (error) {
      throw site.failure(error, { accumulator }, method);
    }
    return rows;
  };
}
