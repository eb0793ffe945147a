import { setMaxListeners } from 'node:events';
import { isMillraceError, MillraceError } from '@millrace/core';

export interface Abortable {
  /** Cancels the job. Whoever waits for it gets a CANCELLED error, whose cause is the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/** Calls `cancel` when the signal aborts, or now if it has. The function that it returns stops listening. */
export function onAbort(signal: AbortSignal | undefined, cancel: (error: MillraceError) => void): () => void {
  if (signal === undefined) return () => {};
  if (typeof signal?.addEventListener !== 'function') {
    throw new MillraceError('VALIDATION', "The option 'signal' must be an AbortSignal.");
  }
  const listener = (): void =>
    cancel(new MillraceError('CANCELLED', 'The job was cancelled by its signal.', { cause: signal.reason }));
  if (signal.aborted) listener();
  else signal.addEventListener('abort', listener, { once: true });
  return () => signal.removeEventListener('abort', listener);
}

/** Runs work that ends once `cancel` is called, and then has the signal's error in place of its own outcome. */
export async function abortable<T>({ signal }: Abortable, cancel: () => unknown, work: () => Promise<T>): Promise<T> {
  let cancellation: MillraceError | undefined;
  const forget = onAbort(signal, (error) => {
    cancellation = error;
    cancel();
  });
  try {
    const result = cancellation === undefined ? await work() : undefined;
    if (cancellation === undefined) return result as T;
    throw cancellation;
  } catch (error) {
    throw cancellation ?? error;
  } finally {
    forget();
  }
}

/** The iterator, until the signal aborts. Then it is returned, and throws in place of whatever it still holds. */
export function untilAborted<T>(items: AsyncIterableIterator<T>, { signal }: Abortable): AsyncIterableIterator<T> {
  if (signal === undefined) return items;
  let cancelled: Promise<never> | undefined;
  const forget = onAbort(signal, (error) => {
    cancelled = Promise.resolve(items.return?.()).then(() => Promise.reject(error));
    cancelled.catch(() => {});
  });
  return {
    async next() {
      try {
        const next = await (cancelled ?? items.next());
        if (next.done) forget();
        return cancelled ?? next;
      } catch (error) {
        forget();
        return cancelled ?? Promise.reject(error);
      }
    },
    async return() {
      forget();
      return (await items.return?.()) ?? { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** Settles as `work` does, or resolves as soon as `signal` aborts. */
export function unlessAborted(work: Promise<unknown>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const leave = (): void => resolve();
    signal.addEventListener('abort', leave);
    work.then(leave, reject).finally(() => signal.removeEventListener('abort', leave));
    if (signal.aborted) leave();
  });
}

/** For a signal that any number of parties listen to, since Node warns of more than ten. */
export function sharedAbortController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

export function isCancellation(error: unknown): boolean {
  return isMillraceError(error) && error.code === 'CANCELLED';
}
