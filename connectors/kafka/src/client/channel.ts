import { isIP, type Socket, connect as tcpConnect } from 'node:net';
import { type ConnectionOptions, connect as tlsConnect } from 'node:tls';
import { isMillraceError, MillraceError, messageOf, printable } from '@millrace/core';
import Connection from 'kafkajs/src/network/connection.js';
import protocol, { type Exchange, type Versions } from 'kafkajs/src/protocol/requests/index.js';
import { type Address, formatAddress } from './address.js';
import { API_KEYS, type Calls, type RawApi } from './calls.js';
import { ConnectionError } from './errors.js';
import type { Login } from './login.js';

export interface ChannelSettings {
  readonly clientId: string;
  readonly connectTimeout: number;
  readonly requestTimeout: number;
  readonly tls: ConnectionOptions | undefined;
  readonly login: Login | undefined;
}

const KEEP_ALIVE_DELAY = 60_000;
const ignore = (): void => {};
const SILENT = { namespace: () => SILENT, debug: ignore, info: ignore, warn: ignore, error: ignore };
/** kafkajs reports a connection that is lost during a login as a failed login. */
const LOST_CONNECTION = /Connection error|Closed connection|Not connected|timed out/;

/** One connection to one broker. kafkajs frames the requests, logs in and encodes the small ones. */
export class Channel {
  readonly address: string;
  /** Settles when the login is over. */
  readonly ready: Promise<void>;
  readonly #connection: Connection;
  readonly #settings: ChannelSettings;
  #socket: Socket | undefined;
  #socketError: NodeJS.ErrnoException | undefined;
  #versions: Versions = {};
  #isClosed = false;

  constructor(address: Address, settings: ChannelSettings) {
    this.address = printable(formatAddress(address));
    this.#settings = settings;
    this.#connection = new Connection({
      ...address,
      logger: SILENT,
      clientId: settings.clientId,
      connectionTimeout: settings.connectTimeout,
      requestTimeout: settings.requestTimeout,
      sasl: settings.login && { ...settings.login },
      socketFactory: ({ onConnect }: { onConnect(): void }) => this.#dial(address, onConnect),
    });
    this.#workAroundKafkajs();
    this.ready = this.#guarded(() => this.#open());
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** Error codes stay in the answer, for the caller to check. */
  async call<Name extends keyof Calls>(name: Name, request: Calls[Name]['request']): Promise<Calls[Name]['answer']> {
    const exchange = protocol.lookup(this.#versions)(API_KEYS[name], protocol.requests[name])(request);
    return (await this.#send(exchange.request, exchange.response.decode, 0)) as Calls[Name]['answer'];
  }

  /** `wait` is how long the broker is asked to hold the request. */
  async callRaw({ name, key, version, since }: RawApi, body: Buffer, wait = 0): Promise<Buffer> {
    if (!(this.#versions[key]?.maxVersion >= version)) {
      const message = `Kafka at ${this.address} is too old: its ${name} request must be that of Kafka ${since} or later.`;
      throw new MillraceError('UNSUPPORTED', message);
    }
    const request = {
      apiKey: key,
      apiVersion: version,
      apiName: name,
      encode: async () => ({ buf: body, buffer: body }),
    };
    return (await this.#send(request, async (bytes) => bytes, wait)) as Buffer;
  }

  /** Fails the requests that are under way. */
  close(): void {
    this.#isClosed = true;
    const error = new Error('it was closed');
    this.#socket?.destroy(error);
    this.#connection.rejectRequests(error);
    void this.#connection.disconnect();
  }

  #send(request: Exchange['request'], decode: Exchange['response']['decode'], wait: number): Promise<unknown> {
    const requestTimeout = this.#settings.requestTimeout + wait;
    const response = { decode, parse: async (answer: unknown) => answer };
    return this.#guarded(() => this.#connection.send({ request, response, requestTimeout }));
  }

  #dial({ host, port }: Address, onConnect: () => void): Socket {
    const { tls } = this.#settings;
    const servername = isIP(host) === 0 ? host : undefined;
    const socket = tls ? tlsConnect({ host, port, servername, ...tls }, onConnect) : tcpConnect(port, host, onConnect);
    socket.once('error', (error) => {
      this.#socketError = error;
    });
    socket.once('close', () => this.close());
    this.#socket = socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_DELAY);
    return socket;
  }

  async #open(): Promise<void> {
    const connection = this.#connection;
    await connection.connect();
    // A server that takes the connection and then says nothing must not keep us for a whole request time-out.
    const timer = setTimeout(
      () => this.#socket?.destroy(new Error('it gave no answer')),
      this.#settings.connectTimeout,
    );
    try {
      const answer = await connection.send(protocol.requests.ApiVersions.protocol({ version: 2 })({}));
      const { apiVersions } = answer as { apiVersions: (Versions[number] & { apiKey: number })[] };
      this.#versions = Object.fromEntries(apiVersions.map((api) => [api.apiKey, api]));
      connection.setVersions(this.#versions);
      connection.setSupportAuthenticationProtocol(true);
      await connection.authenticate();
    } finally {
      clearTimeout(timer);
    }
  }

  #workAroundKafkajs(): void {
    const connection = this.#connection;
    const queue = connection.requestQueue;
    // Left alone, kafkajs spins a timer of 1 ms while nothing is queued.
    const schedule = queue.scheduleCheckPendingRequests.bind(queue);
    queue.scheduleCheckPendingRequests = () => void (queue.pending.length > 0 && schedule());
    // Bytes from a server that is no broker would end the process with an uncaught error.
    const receive = connection.processData.bind(connection);
    connection.processData = (chunk) => {
      try {
        receive(chunk);
      } catch {
        this.#socket?.destroy(new Error("its answer is not in Kafka's protocol"));
      }
    };
  }

  /** After any failure the stream of answers cannot be trusted, so the channel closes. */
  async #guarded<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      const socketError = this.#socketError;
      this.close();
      throw isMillraceError(error) ? error : this.#explain(error, socketError);
    }
  }

  #explain(error: unknown, socketError: NodeJS.ErrnoException | undefined): Error {
    const { login, tls } = this.#settings;
    const { name, type } = error as { name?: string; type?: string };
    const message = printable(messageOf(error));
    const refused = (reason: string, hint: string): Error =>
      new MillraceError('IO', `Kafka at ${this.address} refused the login: ${reason}.`, { hint });
    if (type === 'UNSUPPORTED_SASL_MECHANISM') {
      return refused(`it does not offer ${login?.mechanism}`, "Check 'properties.sasl.mechanism'.");
    }
    if (type === 'ILLEGAL_SASL_STATE') return refused('it expects no SASL', "Check 'properties.security.protocol'.");
    if (name === 'KafkaJSSASLAuthenticationError' && !LOST_CONNECTION.test(message)) {
      return refused(message, "Check the username and password in 'properties.sasl.jaas.config'.");
    }
    const code = socketError?.code ?? '';
    if (tls !== undefined && /CERT|UNABLE_TO|HANDSHAKE_FAILURE|UNKNOWN_CA/.test(code)) {
      const option = code.includes('ALERT')
        ? 'keystore.location'
        : code.includes('ALTNAME')
          ? 'endpoint.identification.algorithm'
          : 'truststore.location';
      const reason = code.includes('ALERT') ? "it refused the client's certificate" : messageOf(socketError);
      return new MillraceError('IO', `TLS with Kafka at ${this.address} failed: ${printable(reason)} (${code}).`, {
        hint: `Check 'properties.ssl.${option}'.`,
      });
    }
    if (code === 'ECONNREFUSED') return new ConnectionError(this.address, 'the connection was refused');
    if (name === 'KafkaJSConnectionClosedError') return new ConnectionError(this.address, 'it closed the connection');
    return new ConnectionError(this.address, message.replace('Connection error: ', '') || code);
  }
}
