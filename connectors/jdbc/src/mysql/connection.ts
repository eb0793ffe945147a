import { userInfo } from 'node:os';
import type { Query, SslOptions } from 'mysql2';
import { Forms, loadDriver, readPem, timeoutsOf } from '../connection/driver.js';
import { Wire } from '../connection/wire.js';
import type { CellRow, Endpoint, Fault, JdbcConnection } from '../dialect.js';

export const URL_PARAMETERS: Readonly<Record<string, RegExp>> = {
  connectTimeout: Forms.MILLIS,
  socketTimeout: Forms.MILLIS,
  sslMode: /^(disabled?|preferred|required|trust|verify[-_](ca|identity|full))$/i,
  useSSL: Forms.BOOLEAN,
  requireSSL: Forms.BOOLEAN,
  verifyServerCertificate: Forms.BOOLEAN,
  serverSslCert: Forms.TEXT,
  zeroDateTimeBehavior: /^(exception|convert_?to_?null)$/i,
  // These tune Java's drivers in ways that need no tuning here.
  allowPublicKeyRetrieval: Forms.BOOLEAN,
  autoReconnect: Forms.BOOLEAN,
  cachePrepStmts: Forms.BOOLEAN,
  characterEncoding: /^utf-?8(mb4)?$/i,
  connectionTimeZone: Forms.TEXT,
  rewriteBatchedStatements: Forms.BOOLEAN,
  serverTimezone: Forms.TEXT,
  tcpKeepAlive: Forms.BOOLEAN,
  tinyInt1isBit: Forms.BOOLEAN,
  useCursorFetch: Forms.BOOLEAN,
  useServerPrepStmts: Forms.BOOLEAN,
  useUnicode: Forms.BOOLEAN,
};

/** Instants in UTC, an error for a value that does not fit, and a day's patience with a scan that is held back. */
const SETTINGS = `SET time_zone = '+00:00', autocommit = 1, net_write_timeout = 86400,
  sql_mode = CONCAT_WS(',', NULLIF(@@sql_mode, ''), 'STRICT_ALL_TABLES')`;
/** A statement of many rows takes megabytes of the server's memory. */
const MAX_PREPARED_STATEMENTS = 8;

export async function connect(endpoint: Endpoint, signal: AbortSignal): Promise<JdbcConnection> {
  const mode = tlsModeOf(endpoint.parameters);
  if (mode.startsWith('disable')) return open(endpoint, undefined, signal);
  const tls: SslOptions = {
    ca: await readPem(endpoint.parameters, 'serverSslCert'),
    rejectUnauthorized: mode.startsWith('verify'),
    verifyIdentity: /identity|full/.test(mode),
  };
  return open(endpoint, tls, signal).catch((error) => {
    if (mode === 'preferred' && error.code === 'HANDSHAKE_NO_SSL_SUPPORT') return open(endpoint, undefined, signal);
    throw error;
  });
}

function tlsModeOf(parameters: Endpoint['parameters']): string {
  const given = (name: string): string | undefined => parameters.get(name)?.toLowerCase();
  if (parameters.has('sslMode')) return given('sslMode') ?? '';
  if (given('useSSL') === 'false') return 'disabled';
  if (given('verifyServerCertificate') === 'true') return 'verify_ca';
  return given('requireSSL') === 'true' ? 'required' : 'preferred';
}

async function open(endpoint: Endpoint, ssl: SslOptions | undefined, signal: AbortSignal): Promise<JdbcConnection> {
  const { default: mysql } = await loadDriver('mysql2', () => import('mysql2'));
  const { host, port, database, user = userInfo().username, password, parameters } = endpoint;
  const wire = new Wire(timeoutsOf(parameters, 1), signal);
  // Node checks a certificate against this, and knows it by itself only for a host that has a name.
  Object.assign(wire.socket.connect(port, host), { _host: host });
  const client = mysql.createConnection({
    stream: wire.socket,
    host,
    port,
    database,
    user,
    password,
    ssl,
    charset: 'UTF8MB4_GENERAL_CI',
    connectTimeout: 0,
    flags: ['-LOCAL_FILES'],
    maxPreparedStatements: MAX_PREPARED_STATEMENTS,
    rowsAsArray: true,
    supportBigNumbers: true,
    bigNumberStrings: true,
    dateStrings: true,
    jsonStrings: true,
  });
  client.on('error', wire.cut);
  const promised = client.promise();
  await wire.connecting(() => promised.query(SETTINGS));

  return {
    async query({ sql, values }) {
      const [result] = await wire.asking(() => (values ? promised.execute(sql, [...values]) : promised.query(sql)));
      return Array.isArray(result) ? (result as unknown as CellRow[]) : [];
    },
    stream: ({ sql, values = [] }, batchRows) =>
      wire.stream(batchRows, (listener) => {
        // Only the protocol of prepared statements gives every digit of a FLOAT.
        client.prepare(sql, (error, statement) => {
          if (error) return listener.fail(error);
          const rows = (statement.execute as (values: unknown) => Query)([...values]);
          rows.on('result', (row) => listener.row(row as unknown as CellRow));
          rows.on('error', listener.fail).on('end', listener.end);
        });
        return client;
      }),
    end: () => client.end(() => {}),
  };
}

const FAULTS: Readonly<Record<number, Fault>> = {
  1040: 'unreachable', // Too many connections.
  1044: 'login',
  1045: 'login',
  1049: 'unknown-database',
  1053: 'unreachable', // Shutting down.
  1205: 'conflict',
  1213: 'conflict',
  1265: 'data', // Not a member of an ENUM.
  1290: 'unreachable', // Read-only, as after a fail-over.
  1317: 'conflict', // Interrupted.
  1364: 'data', // No default value.
  1366: 'data',
  1698: 'login',
  1927: 'unreachable', // Killed.
  3819: 'data', // A CHECK constraint.
  4031: 'unreachable', // Idle for too long.
};

export function classify(error: unknown): Fault {
  const { errno = 0, sqlState } = Object(error) as { errno?: number; sqlState?: string };
  // Only the server's own errors have a state.
  if (sqlState === undefined || sqlState.startsWith('08')) return 'unreachable';
  return FAULTS[errno] ?? (/^2[23]/.test(sqlState) ? 'data' : 'other');
}
