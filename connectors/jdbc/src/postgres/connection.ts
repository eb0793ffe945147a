import { userInfo } from 'node:os';
import type { ConnectionOptions } from 'node:tls';
import { messageOf } from '@millrace/core';
import type { QueryArrayConfig } from 'pg';
import { Forms, loadDriver, readPem, timeoutsOf } from '../connection/driver.js';
import { Wire } from '../connection/wire.js';
import type { CellRow, Endpoint, Fault, JdbcConnection, Statement } from '../dialect.js';

export const URL_PARAMETERS: Readonly<Record<string, RegExp>> = {
  currentSchema: Forms.TEXT,
  ApplicationName: Forms.TEXT,
  options: Forms.TEXT,
  connectTimeout: Forms.NUMBER,
  socketTimeout: Forms.NUMBER,
  ssl: /^(true|false|)$/i,
  sslmode: /^(disable|prefer|require|verify-ca|verify-full)$/,
  sslrootcert: Forms.TEXT,
  sslcert: Forms.TEXT,
  sslkey: Forms.TEXT,
  // These ask for what is always done.
  reWriteBatchedInserts: Forms.BOOLEAN,
  tcpKeepAlive: Forms.BOOLEAN,
  stringtype: /^(unspecified|varchar)$/,
};

/** The forms of text that the codecs read, whatever the server's defaults are. */
const SETTINGS = { DateStyle: 'ISO', extra_float_digits: '3', bytea_output: 'hex', client_encoding: 'UTF8' };
const AS_TEXT = { getTypeParser: () => (text: string) => text } as QueryArrayConfig['types'];

export async function connect(endpoint: Endpoint, signal: AbortSignal): Promise<JdbcConnection> {
  const { parameters } = endpoint;
  const mode =
    parameters.get('sslmode') ?? (/^(true|)$/i.test(parameters.get('ssl') ?? 'no') ? 'verify-full' : 'prefer');
  if (mode === 'disable') return open(endpoint, false, signal);
  const tls: ConnectionOptions = {
    ca: await readPem(parameters, 'sslrootcert'),
    cert: await readPem(parameters, 'sslcert'),
    key: await readPem(parameters, 'sslkey'),
    host: endpoint.host,
    rejectUnauthorized: mode.startsWith('verify'),
    ...(mode === 'verify-ca' && { checkServerIdentity: () => undefined }),
  };
  return open(endpoint, tls, signal).catch((error) => {
    const lacksTls = /does not support SSL|no pg_hba.conf entry.*SSL (?:encryption|on)/.test(messageOf(error));
    if (mode === 'prefer' && lacksTls) return open(endpoint, false, signal);
    throw error;
  });
}

async function open(endpoint: Endpoint, ssl: ConnectionOptions | false, signal: AbortSignal): Promise<JdbcConnection> {
  const { default: pg } = await loadDriver('pg', () => import('pg'));
  const { host, port, user = userInfo().username, database = user, parameters } = endpoint;
  const wire = new Wire(timeoutsOf(parameters, 1000), signal);
  const client = new pg.Client({
    host,
    port,
    database,
    user,
    // A function keeps the driver from sending a password of its own finding.
    password: () => endpoint.password ?? '',
    ssl,
    application_name: parameters.get('ApplicationName') ?? 'millrace',
    options: parameters.get('options'),
    types: AS_TEXT,
    stream: () => wire.socket,
  });
  client.on('error', wire.cut);
  const configOf = ({ sql, values = [] }: Statement): QueryArrayConfig => ({
    text: sql,
    values: [...values],
    rowMode: 'array',
  });

  const schema = parameters.get('currentSchema');
  const settings = Object.entries({ ...SETTINGS, ...(schema && { search_path: schema }) });
  const calls = settings.map((_, i) => `set_config($${2 * i + 1}, $${2 * i + 2}, false)`);
  await wire.connecting(async () => {
    await client.connect();
    await client.query(`SELECT ${calls.join(', ')}`, settings.flat());
  });

  return {
    query: (statement) => wire.asking(async () => (await client.query<never[]>(configOf(statement))).rows),
    stream: (statement, batchRows) =>
      wire.stream(batchRows, (listener) => {
        const query = client.query(new pg.Query<CellRow>(configOf(statement)));
        query.on('row', listener.row).on('end', listener.end).on('error', listener.fail);
        return client.connection.stream;
      }),
    end: () => void client.end().catch(() => {}),
  };
}

const FAULTS: readonly (readonly [state: RegExp, Fault])[] = [
  [/^(08|57P0|53300|25006)/, 'unreachable'],
  [/^28/, 'login'],
  [/^3D000/, 'unknown-database'],
  [/^(40|55P03)/, 'conflict'],
  [/^21000/, 'same-key'],
  [/^2[23]/, 'data'],
  [/^42P10/, 'no-key'],
];

export function classify(error: unknown): Fault {
  const { severity, code = '' } = Object(error) as { severity?: string; code?: string };
  // Only the server's own errors have a severity.
  if (severity === undefined) return messageOf(error).startsWith('SASL') ? 'login' : 'unreachable';
  return FAULTS.find(([state]) => state.test(code))?.[1] ?? 'other';
}
