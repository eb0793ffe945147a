import {
  CodeBuilder,
  isString,
  isTimestamp,
  type LogicalType,
  patternOf,
  type RecordBlock,
  type RowType,
  type Value,
  valueScanner,
} from '@millrace/core';
import { converter } from './converters.js';
import type { JsonLayout, ReadRecords } from './general-reader.js';
import { matchKey } from './key-matcher.js';
import type { ReadSettings } from './options.js';
import { MAX_DEPTH, Malformed, parseNode } from './parse-node.js';
import { skipValue } from './skip-value.js';
import { Byte, readString } from './tokens.js';

const { QUOTE, COMMA, COLON, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT } = Byte;

// In generated code `b` is the bytes, `p` the offset, and `c` the byte there once SPACES has run.
const SPACES = 'c = b[p]; while (c === 32 || c === 9) c = b[++p];';
const IS_NULL = 'c === 110 && b[p + 1] === 117 && b[p + 2] === 108 && b[p + 3] === 108';
const AFTER_KEY = `${SPACES} if (c !== ${COLON}) return; p++; ${SPACES}`;

/** Generates a reader for the layout. It stops at the first record that is bad or unusual, for the general reader. */
export function createFastReader({ type, settings, unwrap }: JsonLayout): ReadRecords {
  const generator = new ReaderGenerator(settings);
  const readRow = generator.rowFunction(type, 1);
  const { code, functions } = generator;
  return code.build(`${functions.join('\n')}
    return function readJson(block, start, out) {
      const { bytes: b, end } = block;
      while (start < end) {
        let p = start, c = 0;
        ${SPACES}
        const row = c === ${OPEN_OBJECT} ? ${readRow}(block, b, p) : undefined;
        if (row === undefined) break;
        p = block.at;
        ${SPACES}
        if ((c !== 10 && c !== 13) || (block.isMessage && p + 1 < end)) break;
        ${unwrap === undefined ? 'out.add(row)' : `${code.constant(unwrap)}(row, out, block)`};
        start = block.nextLine(p);
      }
      return start;
    };`);
}

/**
 * Writes a function for each ROW, ARRAY and MAP. It starts at the opening bracket and sets `block.at` past the closing
 * one, or gives undefined. A `depth` counts the arrays and objects that are open.
 */
class ReaderGenerator {
  readonly code = new CodeBuilder();
  readonly functions: string[] = [];
  readonly #settings: ReadSettings;

  constructor(settings: ReadSettings) {
    this.#settings = settings;
  }

  rowFunction({ fields }: RowType, depth: number): string {
    const { code } = this;
    const names = fields.map(({ name }) => name);
    const values = fields.map((_, index) => `v${index}`);
    const { failOnMissingField } = this.#settings;
    const member = `
      if (c !== ${QUOTE}) return;
      let k = -1;
      ${matchKey(names)}
      if (k < 0) { k = ${code.constant(otherKeyReader(names))}(block, p); if (k === undefined) return; p = block.at; }
      ${AFTER_KEY}
      switch (k) {
        ${fields.map(({ type }, index) => `case ${index}: ${this.#read(values[index], type, depth)} break;`).join('\n')}
        default: p = ${code.constant(skipValue)}(block, p, ${depth}); if (p < 0) return;
      }`;
    return this.#container(
      CLOSE_OBJECT,
      values.map((value) => `let ${value} = ${failOnMissingField ? 'undefined' : 'null'};`).join(' '),
      member,
      `${failOnMissingField ? values.map((value) => `if (${value} === undefined) return;`).join(' ') : ''}
      return [${values.join(', ')}];`,
    );
  }

  #arrayFunction(element: LogicalType, depth: number): string {
    const item = `let v; ${this.#read('v', element, depth)} array.push(v);`;
    return this.#container(CLOSE_ARRAY, 'const array = [];', item, 'return array;');
  }

  #mapFunction(value: LogicalType, depth: number): string {
    const entry = `
      const key = c === ${QUOTE} ? ${this.code.constant(readString)}(block, p) : undefined;
      if (key === undefined) return;
      p = block.at;
      ${AFTER_KEY}
      let v; ${this.#read('v', value, depth)} map.set(key, v);`;
    return this.#container(CLOSE_OBJECT, 'const map = new Map();', entry, 'return map;');
  }

  #container(closer: number, before: string, item: string, after: string): string {
    const name = `read${this.functions.length}`;
    this.functions.push(`function ${name}(block, b, p) {
      const { words } = block;
      let c = 0;
      ${before}
      p++; ${SPACES}
      if (c !== ${closer}) for (;;) {
        ${item}
        ${SPACES}
        if (c !== ${COMMA}) break;
        p++; ${SPACES}
      }
      if (c !== ${closer}) return;
      block.at = p + 1;
      ${after}
    }`);
    return name;
  }

  /** Statements that read the value at `p` into `target`. */
  #read(target: string, type: LogicalType, depth: number): string {
    if (type.kind === 'NULL')
      return `${target} = null; p = ${this.code.constant(skipValue)}(block, p, ${depth}); if (p < 0) return;`;
    const readAny = `${target} = ${this.code.constant(nodeReader(type, this.#settings, depth))}(block, p)`;
    return `if (${IS_NULL}) { ${target} = null; p += 4; } else {
      ${this.#readUsual(target, type, depth, readAny) ?? readAny};
      if (${target} === undefined) return;
      p = block.at;
    }`;
  }

  #readUsual(target: string, type: LogicalType, depth: number, readAny: string): string | undefined {
    const { code } = this;
    if (isString(type))
      return `if (c === ${QUOTE}) ${target} = ${code.constant(readString)}(block, p); else ${readAny}`;
    const enter = (opener: number, name: string): string =>
      `${target} = c === ${opener} ? ${name}(block, b, p) : undefined`;
    if (depth >= MAX_DEPTH) return undefined;
    if (type.kind === 'ROW') return enter(OPEN_OBJECT, this.rowFunction(type, depth + 1));
    if (type.kind === 'ARRAY') return enter(OPEN_ARRAY, this.#arrayFunction(type.element, depth + 1));
    if (type.kind === 'MAP') return enter(OPEN_OBJECT, this.#mapFunction(type.value, depth + 1));
    const scanner = valueScanner(type, this.#settings.standard);
    if (scanner === undefined || patternOf(type, this.#settings) !== undefined) return undefined;
    const scan = code.constant(scanner);
    if (isTimestamp(type) || type.kind === 'DATE') {
      return `${target} = c === ${QUOTE} ? ${scan}(block, p + 1) : undefined;
        if (${target} === undefined || b[block.at++] !== ${QUOTE}) ${readAny}`;
    }
    // A point or an exponent means that the number goes on.
    return `${target} = ${scan}(block, p);
      if (${target} === undefined || (c = b[block.at]) === 46 || (c | 32) === 101) ${readAny}`;
  }
}

/** Reads a value of any spelling through its tree. Gives undefined where anything is bad. */
function nodeReader(
  type: LogicalType,
  settings: ReadSettings,
  depth: number,
): (block: RecordBlock, start: number) => Value | undefined {
  const convert = converter(type, settings, '');
  let isBad = false;
  const onBad = (): void => {
    isBad = true;
  };
  return (block, start) => {
    const node = parseNode(block, start, depth);
    if (node instanceof Malformed) return undefined;
    isBad = false;
    const value = convert(node, onBad);
    return isBad ? undefined : value;
  };
}

/** Reads a key that the trie missed. It is unknown (-1), unless it is one of `names` spelled with escapes. */
function otherKeyReader(names: readonly string[]): (block: RecordBlock, start: number) => number | undefined {
  const indexes = new Map(names.map((name, index) => [name, index]));
  return (block, start) => {
    const { bytes } = block;
    let at = start + 1;
    for (let byte = bytes[at]; byte !== QUOTE && byte !== Byte.BACKSLASH && byte >= Byte.SPACE; ) byte = bytes[++at];
    block.at = at + 1;
    if (bytes[at] === QUOTE) return -1;
    const key = readString(block, start);
    return key === undefined ? undefined : (indexes.get(key) ?? -1);
  };
}
