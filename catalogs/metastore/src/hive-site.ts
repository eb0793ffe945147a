import { readFileSync } from 'node:fs';
import { MillraceError, messageOf, printable } from '@millrace/core';

const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const MAX_SUBSTITUTIONS = 20;

/** The properties of a Hadoop configuration file, with `${other.property}` and `${env.NAME}` filled in. */
export function readHiveSite(path: string): (key: string) => string | undefined {
  const bytes = readBytes(path);
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
  const properties = propertiesIn(new TextDecoder(encoding).decode(bytes));
  return (key) => {
    let value = properties.get(key);
    for (let round = 0; round < MAX_SUBSTITUTIONS; round++) {
      value = value?.replace(
        /\$\{(env[.:])?([^}$]+)\}/,
        (whole, env, name) => (env ? process.env[name] : properties.get(name)) ?? whole,
      );
    }
    return value || undefined;
  };
}

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new MillraceError('IO', `Cannot read ${printable(path)}: ${printable(messageOf(cause))}`, {
      hint: "The option 'hive-conf-dir' must name the directory that holds hive-site.xml.",
      cause,
    });
  }
}

function propertiesIn(xml: string): Map<string, string> {
  const plain = xml.replace(/<!--.*?(?:-->|$)|<!\[CDATA\[(.*?)(?:\]\]>|$)/gs, (_, data = '') =>
    data.replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
  );
  const properties = new Map<string, string>();
  for (const element of plain.split(/<property\b/).slice(1)) {
    const [name, value] = ['name', 'value'].map((part) => {
      const match = new RegExp(`<${part}\\s*>([^<]*)<|^[^>]*\\s${part}\\s*=\\s*(["'])(.*?)\\2`).exec(element);
      return withoutEntities(match?.[1] ?? match?.[3] ?? '').trim();
    });
    properties.set(name, value);
  }
  return properties;
}

function withoutEntities(text: string): string {
  return text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(lt|gt|amp|quot|apos));/g, (_, code?: string, name = '') =>
    code === undefined ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}
