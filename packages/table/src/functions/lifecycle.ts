import { MillraceError, messageOf, type Properties, printable } from '@millrace/core';
import type { FunctionInstance } from '@millrace/functions';
import { sharedAbortController } from '../results/abort.js';
import { type Members, methodsOf } from './declaration.js';
import type { FunctionContext } from './user-defined-function.js';

/** An instance that several jobs run at once is opened by the first and closed by the last. */
interface Opening {
  readonly opened: Promise<void>;
  readonly over: AbortController;
  /** The signal of each job that has not closed it yet. */
  readonly users: AbortSignal[];
  closed?: Promise<void>;
}

const openings = new WeakMap<Members, Opening>();

/** One job's use of an instance. */
export function lifecycleOf(instance: Members, label: string): Pick<FunctionInstance, 'open' | 'close'> {
  let leave: (() => Promise<void>) | undefined;

  async function run(method: 'open' | 'close', ...args: readonly unknown[]): Promise<void> {
    try {
      await methodsOf(instance)[method]?.(...args);
    } catch (cause) {
      throw new MillraceError(
        'EVALUATION',
        `The function ${label} failed in ${method}(): ${printable(messageOf(cause))}`,
        { cause },
      );
    }
  }

  function currentOpening(parameters: Properties): Opening {
    const last = openings.get(instance);
    if (last !== undefined && last.closed === undefined) return last;
    const over = sharedAbortController();
    const opened = Promise.allSettled([last?.closed]).then(() => run('open', contextOf(parameters, over.signal)));
    const opening = { opened, over, users: [] };
    openings.set(instance, opening);
    return opening;
  }

  return {
    open(parameters, signal) {
      const opening = currentOpening(parameters);
      const { users, over, opened } = opening;
      const abortIfUnused = (): void => {
        if (users.every(({ aborted }) => aborted)) over.abort();
      };
      users.push(signal);
      signal.addEventListener('abort', abortIfUnused);
      leave = async () => {
        signal.removeEventListener('abort', abortIfUnused);
        users.splice(users.indexOf(signal), 1);
        abortIfUnused();
        if (users.length > 0) return;
        opening.closed = Promise.allSettled([opened]).then(() => run('close'));
        await opening.closed;
      };
      return opened;
    },
    async close() {
      await leave?.();
    },
  };
}

function contextOf(parameters: Properties, signal: AbortSignal): FunctionContext {
  const getJobParameter = (key: string, defaultValue?: string): string | undefined =>
    Object.hasOwn(parameters, key) ? parameters[key] : defaultValue;
  return { signal, getJobParameter } as FunctionContext;
}
