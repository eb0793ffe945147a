import {
  CodeBuilder,
  isInteger,
  isNumeric,
  isString,
  isTimestamp,
  type LogicalType,
  patternOf,
  type RecordBlock,
  skipAsciiCode,
  type Value,
  valueScanner,
} from '@millrace/core';
import { fieldParser, scalarParser } from './field-parsers.js';
import { FieldScanner } from './field-scanner.js';
import type { CsvLayout, ReadRecords } from './general-reader.js';
import { isPlain as hasPlainNumbers } from './number-style.js';
import { type Dialect, specialCharacters } from './options.js';

/**
 * Generates a reader for the layout, whose dialect must be ASCII. It stops at the first record that is bad or unusual,
 * and leaves that to the general reader.
 */
export function createFastReader({ dialect, columns, projection }: CsvLayout): ReadRecords {
  const code = new CodeBuilder();
  const scanner = new FieldScanner(dialect);
  const fields = code.constant(scanner);
  const { delimiter, quote } = scanner;
  const stops = [delimiter, 10, 13, scanner.escape].filter((byte) => byte >= 0);
  const goesOn = `(c > ${Math.max(...stops)} || (${stops.map((byte) => `c !== ${byte}`).join(' && ')}))`;
  const passAscii = skipAsciiCode(stops);

  const skip = `
    c = b[p];
    if (c === ${quote}) { if (!${fields}.skipQuoted(block, p)) return -1; p = block.at; }
    else if (c !== ${delimiter}) { ${passAscii} for (c = b[p]; ${goesOn}; ) c = b[++p]; }`;

  const readString = (value: string): string => `
    if (b[p] === ${quote}) { if ((${value} = ${fields}.text(block, p)) === undefined) return -1; p = block.at; }
    else {
      const from = p;
      let bits = 0;
      ${passAscii}
      for (c = b[p]; ${goesOn}; c = b[++p]) bits |= c;
      ${value} = bits < 128 ? block.latin1.slice(from, p) : block.text(from, p);
    }
    ${dialect.nullLiteral === undefined ? '' : `if (${value} === ${code.constant(dialect.nullLiteral)}) ${value} = null;`}`;

  function readValue(value: string, type: LogicalType): string {
    const parse = `${value} = ${code.constant(textFieldReader(type, dialect, scanner))}(block, p);
      if (${value} === undefined) return -1;
      p = block.at;`;
    const scan = canScan(type, dialect) ? valueScanner(type, 'SQL') : undefined;
    if (scan === undefined) return parse;
    return `
      quoted = b[p] === ${quote} ? 1 : 0;
      ${value} = ${code.constant(scan)}(block, p + quoted);
      next = block.at;
      if (${value} !== undefined && (quoted === 0 || b[next++] === ${quote})
        && ((c = b[next]) === ${delimiter} || c === 10 || c === 13)) p = next;
      else { ${parse} }`;
  }

  function read(value: string, type: LogicalType): string {
    const empty = strictParser(type, dialect)('');
    const readEmpty = `if (b[p] === ${delimiter}) ${value} = ${empty === null ? 'null' : "''"}; else`;
    return `let ${value}; ${empty === null || empty === '' ? readEmpty : ''} { ${isString(type) ? readString(value) : readValue(value, type)} }`;
  }

  const wanted = new Set(projection);
  const readFields = columns.map(({ type }, index) => (wanted.has(index) ? read(`v${index}`, type) : skip));

  // Were the loop in the large function, V8 would compile that twice: once in mid-loop, and once for the next call.
  return code.build(`
    function readRecord(block, b, p, out) {
      const { words } = block;
      let c = 0, quoted = 0, next = 0;
      ${dialect.allowComments ? 'c = b[p]; if (c === 35 || c === 32 || c === 10 || c === 13) return -1;' : ''}
      ${dialect.skipsEmptyRows ? `c = b[p]; if (c === ${delimiter} || c <= 32 || c > 127 || (c === ${quote} && (b[p + 1] === c || b[p + 1] <= 32 || b[p + 1] > 127))) return -1;` : ''}
      ${fields}.lineBreaks = 0;
      ${readFields.join(`\nif (b[p++] !== ${delimiter}) return -1;\n`)}
      c = b[p];
      if (c === ${delimiter}) c = b[++p];
      if (c !== 10 && c !== 13) return -1;
      out.add([${projection.map((index) => `v${index}`).join(', ')}]);
      block.line += ${fields}.lineBreaks;
      return block.nextLine(p);
    }
    return function readCsv(block, start, out) {
      for (let next; start < block.end && (next = readRecord(block, block.bytes, start, out)) >= 0; ) start = next;
      return start;
    };`);
}

/** A value scanner knows nothing of the dialect, so it must not meet a special character or the null literal. */
function canScan(type: LogicalType, dialect: Dialect): boolean {
  const { nullLiteral } = dialect;
  if (patternOf(type, dialect) !== undefined || (isNumeric(type) && !isInteger(type) && !hasPlainNumbers(dialect)))
    return false;
  if (nullLiteral !== undefined && scalarParser(type)(nullLiteral) !== undefined) return false;
  return !(isTimestamp(type) ? /[\w.: -]/ : /[\w.-]/).test(specialCharacters(dialect));
}

/** Gives undefined where anything is bad. */
function strictParser(type: LogicalType, dialect: Dialect): (text: string) => Value | undefined {
  const parse = fieldParser(type, dialect);
  let isBad = false;
  const onBad = (): void => {
    isBad = true;
  };
  return (text) => {
    isBad = false;
    const value = parse(text, onBad);
    return isBad ? undefined : value;
  };
}

function textFieldReader(
  type: LogicalType,
  dialect: Dialect,
  scanner: FieldScanner,
): (block: RecordBlock, start: number) => Value | undefined {
  const parse = strictParser(type, dialect);
  return (block, start) => {
    const text = scanner.text(block, start);
    return text === undefined ? undefined : parse(text);
  };
}
