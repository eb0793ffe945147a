import { messageOf } from '@millrace/core';
import { warn } from '../results/warnings.js';
import type { Session } from '../session/session.js';
import { asMillraceError } from '../statements/execute.js';

/** A promise that knows whether anyone has asked for its result. */
class Reply<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise;
  onAsked: (() => void) | undefined;
  isAsked = false;

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isAsked = true;
    this.onAsked?.();
    return super.then(onValue, onError);
  }
}

interface Failure {
  readonly error: unknown;
}

const lastFailures = new WeakMap<Session, Failure>();
const unheard = new Set<Failure>();

/**
 * Runs a call of the application's after those before it. A failure that nobody has asked about stops the later calls,
 * as an exception would, and they fail with it until one of them is awaited.
 */
export function request<T>(session: Session, work: () => Promise<T>): Promise<T> {
  const reply: Reply<T> = new Reply((resolve, reject) => {
    session.inTurn(async () => {
      let failure = await unheardFailure(session);
      try {
        if (failure === undefined) return resolve(await work());
      } catch (error) {
        failure = { error: asMillraceError(error) };
      }
      if (failure === undefined) return;
      holdUntilAsked(session, failure, reply);
      reject(failure.error);
    });
  });
  Promise.prototype.then.call(reply, undefined, () => {});
  return reply;
}

/** Runs a step of building a Table in its turn. Its failure waits for whoever uses the Table. */
export function build<T>(session: Session, work: () => Promise<T>): Promise<T> {
  return session.inTurn(async () => {
    const failure = await unheardFailure(session);
    if (failure !== undefined) throw failure.error;
    return work();
  });
}

async function unheardFailure(session: Session): Promise<Failure | undefined> {
  const failure = lastFailures.get(session);
  if (failure === undefined || !unheard.has(failure)) return undefined;
  // An `await` takes a few microtasks to reach its promise.
  await new Promise(setImmediate);
  return unheard.has(failure) ? failure : undefined;
}

function holdUntilAsked<T>(session: Session, failure: Failure, reply: Reply<T>): void {
  if (unheard.size === 0) process.once('beforeExit', warnOfUnheard);
  lastFailures.set(session, failure);
  unheard.add(failure);
  reply.onAsked = () => {
    unheard.delete(failure);
    if (unheard.size === 0) process.off('beforeExit', warnOfUnheard);
  };
  if (reply.isAsked) reply.onAsked();
}

function warnOfUnheard(): void {
  for (const { error } of unheard) warn(messageOf(error));
  unheard.clear();
}
