import { MillraceError, quote, Types } from '@millrace/core';
import type { ScalarFunction } from '../../definition.js';
import { memoize } from '../../memoize.js';
import { bufferOf } from '../../types/value-operations.js';
import { definer } from '../define.js';
import { checkLength } from '../length-limit.js';
import { charsetOf } from './charsets.js';

const define = definer('string');

function toBase64(data: string | Uint8Array): string {
  const bytes = typeof data === 'string' ? Buffer.from(data) : bufferOf(data);
  checkLength('TO_BASE64', Math.ceil(bytes.length / 3) * 4);
  return bytes.toString('base64');
}

function fromBase64(data: string | Uint8Array): string {
  const text = typeof data === 'string' ? data : bufferOf(data).toString('latin1');
  const padding = text.endsWith('==') ? 2 : Number(text.endsWith('='));
  const hasBadLength = padding > 0 ? text.length % 4 !== 0 : text.length % 4 === 1;
  if (hasBadLength || /[^A-Za-z\d+/]/.test(text.slice(0, text.length - padding))) {
    throw new MillraceError('EVALUATION', `FROM_BASE64 cannot read ${quote(text)}, which is not Base64.`);
  }
  return Buffer.from(text, 'base64').toString();
}

export const ENCODING_FUNCTIONS: readonly ScalarFunction[] = [
  define('TO_BASE64', {
    syntax: 'TO_BASE64(text)',
    description: 'A string, as UTF-8, or a binary string in Base64.',
    parameters: [['string', 'binary']],
    returns: Types.STRING,
    implement: () => toBase64,
  }),
  define('FROM_BASE64', {
    syntax: 'FROM_BASE64(text)',
    description: 'Decodes Base64, and reads the bytes as UTF-8.',
    parameters: [['string', 'binary']],
    returns: Types.STRING,
    implement: () => fromBase64,
  }),
  define('ENCODE', {
    syntax: 'ENCODE(text, charset)',
    description: 'The bytes of the text in a character set, with `?` for a character that it lacks.',
    parameters: ['string', 'string'],
    returns: Types.BYTES,
    implement() {
      const charset = memoize(charsetOf);
      return (text: string, name: string) => charset(name).encode(text);
    },
  }),
  define('DECODE', {
    syntax: 'DECODE(bytes, charset)',
    description: 'Reads bytes in a character set.',
    parameters: ['binary', 'string'],
    returns: Types.STRING,
    implement() {
      const charset = memoize(charsetOf);
      return (bytes: Uint8Array, name: string) => charset(name).decode(bytes);
    },
  }),
];
