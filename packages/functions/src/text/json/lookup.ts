import { type ErrorCode, MillraceError, quote } from '@millrace/core';
import { memoize } from '../../memoize.js';
import type { JsonValue } from './document.js';
import { MAX_JSON_DEPTH, parseJson } from './parser.js';
import { followPath } from './path.js';
import { parsePath } from './path-parser.js';

/** Why a path gives no value. It becomes an error, with its costly stack, only where the query asks for one. */
export class Miss {
  /** Whether ON ERROR handles it, rather than ON EMPTY. */
  readonly isError: boolean;
  readonly #reason: string;
  readonly #code: ErrorCode;

  constructor(isError: boolean, reason: string, code: ErrorCode = 'EVALUATION') {
    this.isError = isError;
    this.#reason = reason;
    this.#code = code;
  }

  raise(name: string, json: string, path: string): never {
    throw new MillraceError(this.#code, `${name} cannot read ${quote(path)} in ${quote(json)}: ${this.#reason}.`);
  }
}

/** The kind of value that a function wants the path to find. */
export interface Wanted {
  readonly description: string;
  accepts(value: JsonValue): boolean;
}

/** Gives a function that finds what a path points at. Whatever lax mode finds empty, strict mode finds an error. */
export function pathReader(wanted: Wanted): (json: string, path: string) => NonNullable<JsonValue> | Miss {
  const specifications = memoize(parsePath);
  const unwanted = `the value there is not ${wanted.description}`;
  return (json, specification) => {
    const { isLax, path } = specifications(specification);
    const { value: document, isTooDeep } = parseJson(json);
    if (isTooDeep)
      return new Miss(!isLax, `it nests deeper than the limit of ${MAX_JSON_DEPTH} levels`, 'LIMIT_EXCEEDED');
    if (document === undefined) return new Miss(!isLax, 'the text is not JSON');
    if (document === null) return new Miss(true, 'the document is null');
    if (path === undefined) return new Miss(true, 'the path is not valid');
    const { value, isBlocked } = followPath(path, document);
    if (value === undefined || value === null || (isBlocked && !isLax))
      return new Miss(!isLax, 'there is no value there');
    return wanted.accepts(value) ? value : new Miss(!isLax, unwanted);
  };
}
