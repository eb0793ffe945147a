import { type LogicalType, MillraceError, messageOf, printable, quote } from '@millrace/core';
import { invalid } from '../api/arguments.js';
import { logicalTypeOf, type TypeArgument } from '../api/data-types.js';
import { DataType } from '../schema/data-type.js';
import { FUNCTION_KINDS, type FunctionKind, GIVEN_NAME } from './user-defined-function.js';

/** A user's function object, of which nothing is known yet. */
export type Members = Readonly<Record<string | symbol, unknown>>;

/** What a user's function says of itself. */
export interface Declaration {
  readonly kind: FunctionKind;
  /** Its name, quoted. */
  readonly label: string;
  /** The instance that was looked at. */
  readonly sample: Members;
  readonly argumentTypes: readonly LogicalType[] | undefined;
  readonly argumentNames: readonly string[] | undefined;
  readonly isDeterministic: boolean;
  resultTypeOf(argumentTypes: readonly LogicalType[]): LogicalType;
  /** A new instance of a class, and else the same one. */
  create(): Members;
}

const REQUIRED_METHODS: Readonly<Record<FunctionKind, readonly string[]>> = {
  SCALAR: ['eval'],
  ASYNC_SCALAR: ['eval'],
  TABLE: ['eval'],
  ASYNC_TABLE: ['eval'],
  AGGREGATE: ['createAccumulator', 'accumulate', 'getValue'],
  TABLE_AGGREGATE: ['createAccumulator', 'accumulate'],
};

const SYNCHRONOUS_METHODS = 'createAccumulator accumulate retract merge getValue emitValue emitUpdateWithRetract'.split(
  ' ',
);

const KINDS_BY_EVAL: Readonly<Record<string, FunctionKind>> = {
  Function: 'SCALAR',
  AsyncFunction: 'ASYNC_SCALAR',
  GeneratorFunction: 'TABLE',
  AsyncGeneratorFunction: 'ASYNC_TABLE',
};

/** The name that a function has in code. */
export function ownNameOf(fn: unknown): string {
  const name = typeof fn === 'function' ? fn.name : ((fn as Members)?.[GIVEN_NAME] ?? fn?.constructor?.name);
  return typeof name === 'string' && name !== '' && name !== 'Object' ? name : 'anonymous';
}

/** Reads and checks an instance or a class. It goes by members, so a plain object will do. */
export function declarationOf(fn: unknown, name: string): Declaration {
  const label = quote(name);
  const create = factoryOf(fn, label);
  const sample = create();
  const kind = kindOf(sample, label);
  checkMethods(sample, kind, label);
  const { resultType, argumentTypes } = sample;
  if (resultType === undefined) {
    throw invalid(`The function ${label} has no resultType.`, "Give it one, such as resultType = 'STRING'.");
  }
  if (
    argumentTypes !== undefined &&
    (typeof argumentTypes !== 'object' || argumentTypes === null || argumentTypes instanceof DataType)
  ) {
    throw invalid(`The argumentTypes of the function ${label} must be an array or an object of types.`);
  }
  const read = (what: string, type: () => unknown): LogicalType => {
    try {
      return logicalTypeOf(type() as TypeArgument);
    } catch (cause) {
      throw new MillraceError('VALIDATION', `The function ${label} has no valid ${what}: ${messageOf(cause)}`, {
        cause,
      });
    }
  };
  const fixed = typeof resultType === 'function' ? undefined : read('resultType', () => resultType);
  return {
    kind,
    label,
    sample,
    create,
    argumentTypes: argumentTypes && Object.values(argumentTypes).map((type) => read('argumentTypes', () => type)),
    argumentNames: argumentTypes === undefined || Array.isArray(argumentTypes) ? undefined : Object.keys(argumentTypes),
    isDeterministic: typeof sample.isDeterministic !== 'function' || sample.isDeterministic() !== false,
    resultTypeOf: (types) =>
      fixed ??
      read('resultType for these arguments', () =>
        methodsOf(sample).resultType(types.map((type) => new DataType(type))),
      ),
  };
}

/** For calling the methods that a function is known to have. */
export function methodsOf(instance: Members): Readonly<Record<string, (...args: unknown[]) => unknown>> {
  return instance as ReturnType<typeof methodsOf>;
}

function factoryOf(fn: unknown, label: string): () => Members {
  if (typeof fn === 'object' && fn !== null) return () => fn as Members;
  if (typeof fn !== 'function' || !/^class\b/.test(Function.prototype.toString.call(fn))) {
    throw invalid(
      typeof fn === 'function'
        ? `The function ${label} does not state its SQL types.`
        : `${label} is ${printable(String(fn))}, not a function.`,
      'Write ScalarFunction.of(argumentTypes, resultType, fn), or extend one of the function classes.',
    );
  }
  return () => {
    try {
      return Reflect.construct(fn, []);
    } catch (cause) {
      throw new MillraceError(
        'EVALUATION',
        `The function ${label} failed in its constructor: ${printable(messageOf(cause))}`,
        { cause },
      );
    }
  };
}

function kindOf(sample: Members, label: string): FunctionKind {
  const stated = typeof sample.getKind === 'function' ? sample.getKind() : undefined;
  if (FUNCTION_KINDS.includes(stated)) return stated;
  if ('accumulate' in sample) return 'getValue' in sample ? 'AGGREGATE' : 'TABLE_AGGREGATE';
  if (typeof sample.eval === 'function') return KINDS_BY_EVAL[sample.eval.constructor.name] ?? 'SCALAR';
  throw invalid(`${label} is no function for SQL, since it has neither eval() nor accumulate().`);
}

function checkMethods(sample: Members, kind: FunctionKind, label: string): void {
  const has = (method: string): boolean => typeof sample[method] === 'function';
  const missing = REQUIRED_METHODS[kind].find((method) => !has(method));
  if (missing !== undefined) throw invalid(`The function ${label} needs the method ${missing}().`);
  if (kind === 'TABLE_AGGREGATE' && !has('emitValue') && !has('emitUpdateWithRetract')) {
    throw invalid(`The function ${label} needs the method emitValue(), or as a plain aggregate getValue().`);
  }
  const isAsync = (method: string): boolean => has(method) && /^Async/.test(methodsOf(sample)[method].constructor.name);
  if ((kind === 'SCALAR' || kind === 'TABLE') && isAsync('eval')) {
    throw invalid(
      `The function ${label} has an async eval().`,
      `Make it an Async${kind === 'SCALAR' ? 'Scalar' : 'Table'}Function.`,
    );
  }
  const waiting = kind.endsWith('AGGREGATE') ? SYNCHRONOUS_METHODS.find(isAsync) : undefined;
  if (waiting !== undefined)
    throw invalid(`The function ${label} has an async ${waiting}(), but an aggregate cannot wait.`);
}
