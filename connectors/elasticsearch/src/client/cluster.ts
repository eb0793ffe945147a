import { setMaxListeners } from 'node:events';
import type { Endpoint } from './endpoint.js';
import { cancelled, describeError, Failure, foreignReply, isTransient, type ServerError } from './failures.js';
import { Host, type HttpReply, type HttpRequest } from './host.js';
import { parseJson } from './json.js';
import { Retries, type RetryPolicy } from './retries.js';

export interface Call<T> extends HttpRequest {
  /** Gives undefined for an answer that Elasticsearch would not give. It may throw a `Failure`. */
  read(body: Buffer): T | undefined;
}

/** For how long a host that has failed is tried last. */
const SHUNNED_MILLIS = 30_000;
const HINTS: Readonly<Record<number, string>> = {
  403: 'The user needs more privileges.',
  413: "Lower 'sink.bulk-flush.max-size'.",
};

/** The hosts of one table, for one writer or reader. */
export class Cluster {
  readonly endpoint: Endpoint;
  readonly #hosts: readonly Host[];
  readonly #failedAt = new Map<Host, number>();
  readonly #closing = new AbortController();
  readonly #jobSignal: AbortSignal;
  #turn = 0;
  #hasAnswered = false;
  #hasBeenDown = false;

  constructor(endpoint: Endpoint, signal: AbortSignal) {
    this.endpoint = endpoint;
    this.#hosts = endpoint.hosts.map((url) => new Host(url, endpoint));
    this.#jobSignal = signal;
    setMaxListeners(0, this.#closing.signal);
    if (signal.aborted) this.close();
    else signal.addEventListener('abort', this.close);
  }

  readonly close = (): void => {
    this.#jobSignal.removeEventListener('abort', this.close);
    this.#closing.abort();
    for (const host of this.#hosts) host.close();
  };

  get isClosed(): boolean {
    return this.#closing.signal.aborted;
  }

  /** Another reader of the job has reached the cluster, so an outage now is one to wait for. */
  assumeReached(): void {
    this.#hasAnswered = true;
  }

  retries(policy: RetryPolicy, action: string): Retries {
    return new Retries(policy, action, this.#closing.signal);
  }

  /**
   * One attempt. A request that may be repeated goes on to the other hosts while they cannot be reached. Until the
   * cluster has answered once, that is taken for a wrong address and not for an outage.
   */
  async call<T>(call: Call<T>, mayRepeat = true): Promise<T> {
    const outages: Failure[] = [];
    for (const host of this.#hostsInTurn().slice(0, mayRepeat ? undefined : 1)) {
      if (this.isClosed) break;
      const reply = await host.send(call).catch((failure: Failure) => failure);
      if (!(reply instanceof Failure)) return this.#read(host, call, reply);
      if (!reply.isTransient) throw reply;
      this.#failedAt.set(host, performance.now());
      this.#hasBeenDown = true;
      outages.push(reply);
    }
    if (this.isClosed) throw cancelled();
    throw new Failure(outages.map(({ message }) => message).join('; '), {
      isTransient: this.#hasAnswered,
      hint: "Check 'hosts', and whether the server wants 'http://' or 'https://'.",
    });
  }

  #hostsInTurn(): Host[] {
    const first = this.#turn++ % this.#hosts.length;
    const isShunned = (host: Host): number =>
      Number(performance.now() - (this.#failedAt.get(host) ?? Number.NEGATIVE_INFINITY) < SHUNNED_MILLIS);
    return [...this.#hosts.slice(first), ...this.#hosts.slice(0, first)].sort((a, b) => isShunned(a) - isShunned(b));
  }

  #read<T>({ origin }: Host, call: Call<T>, { status, body }: HttpReply): T {
    if (status === 401) {
      throw new Failure(`Elasticsearch at ${origin} refused the login`, {
        status,
        // A cluster that is starting cannot read its own users yet.
        isTransient: this.#hasAnswered && this.#hasBeenDown,
        hint: `Check ${this.endpoint.loginOptions}.`,
      });
    }
    this.#hasAnswered = true;
    if (status >= 300) {
      const { error } = parseJson<{ error?: ServerError | string }>(body) ?? {};
      const cause = typeof error === 'string' ? { reason: error } : (error ?? undefined);
      throw new Failure(`Elasticsearch at ${origin} answered ${describeError(status, cause)}`, {
        status,
        isTransient: isTransient(status, cause),
        hint: HINTS[status],
      });
    }
    const result = call.read(body);
    if (result === undefined) throw foreignReply(origin);
    return result;
  }
}
