import { messageOf } from '@millrace/core';
import { isCancellation } from './abort.js';

export function warn(message: string): void {
  process.emitWarning(message, 'MillraceWarning');
}

/**
 * Gives the way to wait for `done`. A failure that nobody has waited for becomes a warning, since it must neither end
 * the application nor go unseen.
 */
export function warnUnlessAwaited<T>(done: Promise<T>): () => Promise<T> {
  let isAwaited = false;
  done.catch((error: unknown) =>
    setImmediate(() => {
      if (!isAwaited && !isCancellation(error)) warn(messageOf(error));
    }),
  );
  return () => {
    isAwaited = true;
    return done;
  };
}
