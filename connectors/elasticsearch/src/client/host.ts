import { Agent, type IncomingMessage } from 'node:http';
import { Agent as TlsAgent } from 'node:https';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls, TLSSocket } from 'node:tls';
import { Connection } from '@elastic/elasticsearch';
import { printable } from '@millrace/core';
import type { Endpoint } from './endpoint.js';
import { Failure } from './failures.js';
import { distrustOf, readAuthorities } from './trust.js';

export interface HttpRequest {
  readonly method: 'GET' | 'POST' | 'DELETE';
  /** With its query, and without a leading slash. */
  readonly path: string;
  readonly body?: Buffer;
  readonly contentType?: string;
}

export interface HttpReply {
  readonly status: number;
  readonly body: Buffer;
}

const MAX_REPLY_BYTES = 256 * 2 ** 20;

/**
 * One node. Of the client library only its connection is used: its transport rounds large numbers, and starts with a
 * request that a user with no more rights than needed may not make.
 */
export class Host {
  readonly origin: string;
  readonly #url: URL;
  readonly #endpoint: Endpoint;
  readonly #authorities: Buffer | undefined;
  readonly #connection: Connection;
  readonly #sockets = new Set<Socket>();
  /** The library keeps only the message of an error. */
  #lastRefusal: Failure | undefined;

  constructor(url: URL, endpoint: Endpoint) {
    this.origin = url.origin;
    this.#url = url;
    this.#endpoint = endpoint;
    this.#authorities = endpoint.authoritiesFile === undefined ? undefined : readAuthorities(endpoint.authoritiesFile);
    const agent = Object.assign(new (url.protocol === 'https:' ? TlsAgent : Agent)({ keepAlive: true }), {
      createConnection: (_: unknown, done: (error: Error | null, socket?: Socket) => void): void => {
        this.#connect().then(
          (socket) => done(null, socket),
          (failure: Failure) => {
            this.#lastRefusal = failure;
            done(failure);
          },
        );
      },
    });
    this.#connection = new Connection({ url, agent: () => agent });
  }

  /** Throws a `Failure` unless a whole answer comes. */
  async send(request: HttpRequest): Promise<HttpReply> {
    try {
      const response = await this.#begin(request);
      response.setTimeout(this.#endpoint.socketTimeout, () => response.destroy(new Error('Request timed out')));
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of response) {
        chunks.push(chunk);
        size += chunk.length;
        if (size <= MAX_REPLY_BYTES) continue;
        throw new Failure(`the answer of ${this.origin} passes the limit of 256 MiB`, {
          hint: "Lower 'scan.fetch-size'.",
        });
      }
      return { status: response.statusCode ?? 0, body: Buffer.concat(chunks) };
    } catch (error) {
      if (error instanceof Failure) throw error;
      const { message } = error as Error;
      if (message === this.#lastRefusal?.message) throw this.#lastRefusal;
      if (message === 'Request timed out') throw this.#outage("it was silent for longer than 'socket.timeout'");
      throw this.#outage(`the connection broke (${printable(message.replace(/ - Local: .*/, ''))})`);
    }
  }

  /** Whatever is under way fails. */
  close(): void {
    for (const socket of this.#sockets) socket.destroy();
  }

  #begin({ method, path, body, contentType = 'application/json' }: HttpRequest): Promise<IncomingMessage> {
    const { authorization, socketTimeout: timeout } = this.#endpoint;
    const headers = {
      accept: 'application/json',
      ...(authorization !== undefined && { authorization }),
      ...(body !== undefined && { 'content-type': contentType, 'content-length': String(body.length) }),
    };
    return new Promise((resolve, reject) => {
      this.#connection.request({ method, path, headers, timeout, ...(body && { body }) }, (error, response) =>
        response === null ? reject(error) : resolve(response),
      );
    });
  }

  /** No request, and so no password, is sent before the server's certificate has been checked. */
  #connect(): Promise<Socket> {
    const { connectTimeout, fingerprint } = this.#endpoint;
    const host = this.#url.hostname.replace(/^\[|\]$/g, '');
    const isTls = this.#url.protocol === 'https:';
    const port = Number(this.#url.port || (isTls ? 443 : 80));
    const servername = isIP(host) === 0 ? host : undefined;
    const socket = isTls
      ? connectTls({ host, port, servername, ca: this.#authorities, rejectUnauthorized: false })
      : connect({ host, port });
    this.#sockets.add(socket);
    return new Promise((resolve, reject) => {
      const fail = (failure: Failure): void => {
        clearTimeout(timer);
        socket.destroy();
        reject(failure);
      };
      const timer = setTimeout(
        () => fail(this.#outage("it did not answer within 'connection.timeout'")),
        connectTimeout,
      );
      socket.on('error', ({ code, message }: NodeJS.ErrnoException) =>
        fail(this.#outage(code === 'ECONNREFUSED' ? 'the connection was refused' : printable(code ?? message))),
      );
      socket.on('close', () => {
        this.#sockets.delete(socket);
        fail(this.#outage('it closed the connection'));
      });
      socket.once(isTls ? 'secureConnect' : 'connect', () => {
        clearTimeout(timer);
        const distrust = socket instanceof TLSSocket ? distrustOf(socket, host, fingerprint) : undefined;
        if (distrust === undefined) return resolve(socket);
        const hint = "Check the name in 'hosts', and 'ssl.certificate-authorities' or 'ssl.certificate-fingerprint'.";
        fail(new Failure(`the certificate of ${this.origin} is not trusted: ${printable(distrust)}`, { hint }));
      });
    });
  }

  #outage(reason: string): Failure {
    return new Failure(`Elasticsearch at ${this.origin} cannot be reached: ${reason}`, { isTransient: true });
  }
}
