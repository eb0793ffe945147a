import { readFileSync } from 'node:fs';
import { request as http, type IncomingMessage } from 'node:http';
import { request as https } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { MillraceError, messageOf, quote } from '@millrace/core';
import { flinkError } from './flink-error.js';

const MAX_REPLY_BYTES = 256 * 2 ** 20;
const RETRY_DELAY = 500;
/** The codes of the errors that come before a request is written. */
const NEVER_SENT = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH)$|CERT|SIGN|TLS|SSL|EPROTO/;

export interface EndpointOptions {
  readonly url: URL;
  /** In milliseconds. */
  readonly timeout: number;
  readonly authorization?: string | undefined;
  readonly caFile?: string | undefined;
  readonly showsTrace?: boolean | undefined;
  /** Taken out of whatever the gateway says. */
  readonly secrets?: readonly string[] | undefined;
}

/** The gateway's answer did not come. */
export class NoReply extends MillraceError {
  /** Whether the gateway may have acted on the request. */
  readonly mayHaveArrived: boolean;

  constructor(message: string, mayHaveArrived: boolean) {
    super('IO', message);
    this.mayHaveArrived = mayHaveArrived;
  }
}

/** Version 2 of the SQL Gateway's REST API. */
export class Endpoint {
  readonly timeout: number;
  readonly #options: EndpointOptions;
  readonly #ca: Buffer | undefined;

  constructor(options: EndpointOptions) {
    this.timeout = options.timeout;
    this.#options = options;
    try {
      this.#ca = options.caFile === undefined ? undefined : readFileSync(options.caFile);
    } catch (error) {
      throw new MillraceError('INVALID_OPTION', `'flink.gateway.ca-file' cannot be read: ${messageOf(error)}`);
    }
  }

  /** Sends the request once, and gives the reply's JSON text. */
  async send(method: string, path: string, body?: object): Promise<string> {
    const { url, secrets = [], showsTrace = false } = this.#options;
    const noReply = (problem: string, mayHaveArrived: boolean): NoReply =>
      new NoReply(`The Flink gateway at ${url.host} ('flink.gateway.url') does not answer: ${problem}`, mayHaveArrived);
    const [status, text] = await this.#exchange(method, path, body).catch((error: NodeJS.ErrnoException) => {
      if (error instanceof MillraceError) throw error;
      throw noReply(error.message || String(error.code), !NEVER_SENT.test(error.code ?? ''));
    });
    if (status >= 502 && status <= 504) throw noReply(`a proxy gives status ${status}`, true);
    if (status === 401 || status === 403) {
      throw new MillraceError('IO', `The Flink gateway at ${url.host} refuses the request, with status ${status}.`, {
        hint: "Check 'flink.gateway.authorization'.",
      });
    }
    if (status === 200 && text.startsWith('{')) return text;
    const trace = traceIn(text);
    if (trace === undefined || status === 404) {
      throw new MillraceError('IO', `${quote(url.href)} is no Flink SQL Gateway: it gives status ${status}.`, {
        hint: "'flink.gateway.url' is the gateway's address, by default on port 8083, and not the job manager's.",
      });
    }
    throw flinkError(
      secrets.reduce((shown, secret) => shown.replaceAll(secret, '******'), trace),
      showsTrace,
    );
  }

  /** For a request that does no harm if it arrives twice. */
  async sendUntilAnswered(method: string, path: string, body?: object): Promise<string> {
    for (const deadline = Date.now() + this.timeout; ; await sleep(RETRY_DELAY)) {
      try {
        return await this.send(method, path, body);
      } catch (error) {
        if (!(error instanceof NoReply) || Date.now() > deadline) throw error;
      }
    }
  }

  async #exchange(method: string, path: string, body: object | undefined): Promise<[number, string]> {
    const { url, authorization, timeout } = this.#options;
    const headers = { 'content-type': 'application/json', ...(authorization && { authorization }) };
    const address = `${url.href.replace(/\/$/, '')}/v2${path}`;
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const request = (url.protocol === 'https:' ? https : http)(
        address,
        { method, headers, ca: this.#ca, timeout },
        resolve,
      );
      request.on('timeout', () => request.destroy(new Error(`nothing came in ${timeout} ms`)));
      request.on('error', reject).end(body && JSON.stringify(body));
    });
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_REPLY_BYTES)
        throw new MillraceError('LIMIT_EXCEEDED', `A reply of the gateway is over ${MAX_REPLY_BYTES / 2 ** 20} MiB.`);
    }
    return [response.statusCode ?? 0, Buffer.concat(chunks).toString()];
  }
}

function traceIn(reply: string): string | undefined {
  try {
    return JSON.parse(reply).errors.join('\n');
  } catch {
    return undefined;
  }
}
