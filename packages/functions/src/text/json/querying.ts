import {
  formatType,
  isString,
  type LogicalType,
  MillraceError,
  notNull,
  Types,
  type Value,
  withNullability,
} from '@millrace/core';
import { castTo } from '../../cast/cast-to.js';
import type { ScalarFunction } from '../../definition.js';
import { constantText, type Expression } from '../../expression.js';
import { checkArguments } from '../../signature.js';
import { definer, orNull } from '../define.js';
import { isContainer, type JsonScalar, type JsonValue, writeJson } from './document.js';
import { Miss, pathReader } from './lookup.js';
import { parseJson } from './parser.js';
import { scalarReader } from './scalars.js';

const define = definer('JSON');

function isJson(text: string | null, kind = 'VALUE'): boolean {
  if (text === null) return false;
  const { value, isWhole } = parseJson(text);
  if (!isWhole || kind === 'VALUE') return isWhole;
  return kind === (Array.isArray(value) ? 'ARRAY' : value instanceof Map ? 'OBJECT' : 'SCALAR');
}

/** A call's document and path, checked, and its clauses. */
function splitArguments(name: string, args: readonly Expression[]): [Expression[], Expression[]] {
  return [checkArguments(name, ['string', 'string'], args.slice(0, 2)), args.slice(2)];
}

function returnedType({ type }: Expression): LogicalType {
  return type.kind === 'NULL' ? Types.STRING : withNullability(type, true);
}

function badReturning(name: string, type: LogicalType, hint: string): MillraceError {
  return new MillraceError('VALIDATION', `${name} cannot return ${formatType(type)}.`, { hint });
}

const JSON_VALUE: ScalarFunction = {
  kind: 'scalar',
  name: 'JSON_VALUE',
  category: 'JSON',
  syntax: 'JSON_VALUE(json, path [RETURNING type] [{NULL | ERROR | DEFAULT value} ON {EMPTY | ERROR}]...)',
  description: 'The scalar at a path, as a string, a boolean or a number.',
  takesNulls: true,
  resolve(given) {
    const [operands, [returning, onEmpty, emptyDefault, onError, errorDefault]] = splitArguments('JSON_VALUE', given);
    const type = returnedType(returning);
    if (!scalarReader(type)) throw badReturning('JSON_VALUE', type, 'Return a string, and CAST that.');
    const fitted = (fallback: Expression) => castTo(fallback, isString(type) ? Types.STRING : type);
    return { type, args: [...operands, returning, onEmpty, fitted(emptyDefault), onError, fitted(errorDefault)] };
  },
  implement({ type }) {
    const read = pathReader({ description: 'a scalar', accepts: (value) => !isContainer(value) });
    const convert = scalarReader(type) ?? String;
    const unfit = new Miss(true, `the value there does not fit ${formatType(type)}`);
    return (
      json: string | null,
      path: string | null,
      _: null,
      onEmpty: string,
      ifEmpty: Value,
      onError: string,
      ifError: Value,
    ) => {
      if (json === null || path === null) return null;
      const found = read(json, path);
      const result = found instanceof Miss ? found : (convert(found as JsonScalar) ?? unfit);
      if (!(result instanceof Miss)) return result;
      if ((result.isError ? onError : onEmpty) === 'ERROR') result.raise('JSON_VALUE', json, path);
      return result.isError ? ifError : ifEmpty;
    };
  },
};

function elementText(element: JsonValue): string | null {
  return element === null || typeof element === 'string' ? element : writeJson(element);
}

const JSON_QUERY: ScalarFunction = {
  kind: 'scalar',
  name: 'JSON_QUERY',
  category: 'JSON',
  syntax:
    'JSON_QUERY(json, path [RETURNING type] [{WITHOUT | WITH [CONDITIONAL | UNCONDITIONAL]} ARRAY WRAPPER] [{NULL | ERROR | EMPTY ARRAY | EMPTY OBJECT} ON {EMPTY | ERROR}]...)',
  description: 'The object or array at a path, as JSON or as an array of strings.',
  takesNulls: true,
  resolve(given) {
    const [operands, clauses] = splitArguments('JSON_QUERY', given);
    const type = returnedType(clauses[0]);
    if (!isString(type.kind === 'ARRAY' ? type.element : type)) {
      throw badReturning('JSON_QUERY', type, 'Return STRING or ARRAY<STRING>.');
    }
    if (type.kind === 'ARRAY' && clauses.some((clause) => constantText(clause) === 'EMPTY OBJECT')) {
      throw badReturning('JSON_QUERY with EMPTY OBJECT', type, 'Use EMPTY ARRAY.');
    }
    return { type, args: [...operands, ...clauses] };
  },
  implement({ args, type }) {
    const [wrapper, onEmpty, onError] = args.slice(3).map(constantText);
    const read = pathReader({
      description: 'an object or an array',
      accepts: (value) => wrapper !== 'WITHOUT' || isContainer(value),
    });
    const notAnArray = new Miss(true, 'the value there is not an array');
    const write = (found: JsonValue): Value | Miss => {
      const value =
        wrapper === 'UNCONDITIONAL' || (wrapper === 'CONDITIONAL' && !Array.isArray(found)) ? [found] : found;
      if (type.kind !== 'ARRAY') return writeJson(value);
      return Array.isArray(value) ? value.map(elementText) : notAnArray;
    };
    return (json: string | null, path: string | null) => {
      if (json === null || path === null) return null;
      const found = read(json, path);
      const result = found instanceof Miss ? found : write(found);
      if (!(result instanceof Miss)) return result;
      const behaviour = result.isError ? onError : onEmpty;
      if (behaviour === 'ERROR') result.raise('JSON_QUERY', json, path);
      if (behaviour === 'EMPTY ARRAY') return type.kind === 'ARRAY' ? [] : '[]';
      return behaviour === 'EMPTY OBJECT' ? '{}' : null;
    };
  },
};

export const JSON_QUERYING_FUNCTIONS: readonly ScalarFunction[] = [
  define('IS JSON', {
    syntax: 'text IS [NOT] JSON [VALUE | OBJECT | ARRAY | SCALAR]',
    description: 'Whether the text is JSON, of any kind or of the one given; FALSE for NULL.',
    parameters: ['string', 'string?'],
    returns: () => notNull(Types.BOOLEAN),
    takesNulls: true,
    implement: () => isJson,
  }),
  define('JSON_EXISTS', {
    syntax: 'JSON_EXISTS(json, path [{TRUE | FALSE | UNKNOWN | ERROR} ON ERROR])',
    description: 'Whether a path finds a value other than null.',
    parameters: ['string', 'string', 'string?'],
    returns: orNull(Types.BOOLEAN),
    implement() {
      const read = pathReader({ description: 'a value', accepts: () => true });
      return (json: string, path: string, onError = 'FALSE') => {
        const found = read(json, path);
        if (!(found instanceof Miss)) return true;
        if (!found.isError) return false;
        if (onError === 'ERROR') found.raise('JSON_EXISTS', json, path);
        return onError === 'UNKNOWN' ? null : onError === 'TRUE';
      };
    },
  }),
  JSON_VALUE,
  JSON_QUERY,
];
