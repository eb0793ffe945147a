import { type Abortable, onAbort, sharedAbortController } from '../results/abort.js';
import type { Session } from './session.js';

const controllers = new WeakMap<Session, AbortController>();

function controllerOf(session: Session): AbortController {
  const controller = controllers.get(session) ?? sharedAbortController();
  controllers.set(session, controller);
  return controller;
}

/** Aborts, with an error, when a caller gives up on a call that is still being planned. */
export function interruptionOf(session: Session): AbortSignal {
  return controllerOf(session).signal;
}

/** Waits for a call. Planning may be waiting for a stream's first element, which the signal ends. */
export async function interruptibly<T>(session: Session, { signal }: Abortable, call: Promise<T>): Promise<T> {
  let isInterrupted = false;
  const forget = onAbort(signal, (error) => {
    isInterrupted = true;
    controllerOf(session).abort(error);
  });
  try {
    return await call;
  } finally {
    forget();
    if (isInterrupted) controllers.delete(session);
  }
}
