import { quote } from '@millrace/core';
import type { Cluster } from '../client/cluster.js';
import { describeError, Failure, isTransient, type ServerError } from '../client/failures.js';
import { parseJson } from '../client/json.js';
import type { Retries } from '../client/retries.js';
import { bulkBody, type DocumentChanges, type Operation } from './bulk.js';

export interface Delivery {
  readonly cluster: Cluster;
  readonly retries: Retries;
  readonly documentType: string | undefined;
  /** Hears of a change that no other attempt would help. It throws, or the change is dropped. */
  onRefused(message: string, status: number): void;
}

interface Item {
  readonly status: number;
  readonly error?: ServerError;
}

const CONFLICT = 409;

/**
 * Resolves when the server has every change. A document's change that is to be tried again takes all its later ones
 * with it, even those that went through: so the last one to be applied is always the newest.
 */
export async function deliver(documents: readonly DocumentChanges[], delivery: Delivery): Promise<void> {
  const { retries } = delivery;
  retries.reset();
  for (let unsent = documents; unsent.length > 0; ) {
    try {
      const { rest, failure } = settle(unsent, await send(unsent, delivery), delivery);
      if (countOf(rest) < countOf(unsent)) retries.reset();
      unsent = rest;
      if (failure !== undefined) throw failure;
    } catch (error) {
      await retries.pauseAfter(error);
    }
  }
}

function countOf(documents: readonly DocumentChanges[]): number {
  return documents.reduce((count, { changes }) => count + changes.length, 0);
}

function send(documents: readonly DocumentChanges[], { cluster, documentType }: Delivery): Promise<Item[]> {
  return cluster.call({
    method: 'POST',
    path: '_bulk?filter_path=items.*.status,items.*.error',
    body: bulkBody(documents, documentType),
    contentType: 'application/x-ndjson',
    read(body) {
      const { items } = parseJson<{ items: Record<string, Item>[] }>(body) ?? {};
      if (!Array.isArray(items) || items.length !== countOf(documents)) return undefined;
      const results = items.map((item) => Object.values(item ?? {})[0]);
      return results.every((result) => typeof result?.status === 'number') ? results : undefined;
    },
  });
}

function settle(
  documents: readonly DocumentChanges[],
  items: readonly Item[],
  { onRefused }: Delivery,
): { rest: DocumentChanges[]; failure: Failure | undefined } {
  const rest: DocumentChanges[] = [];
  let failure: Failure | undefined;
  let first = 0;
  for (const { index, id, changes } of documents) {
    for (const [at, { operation }] of changes.entries()) {
      const { status, error } = items[first + at];
      if (isDone(operation, status)) continue;
      const what = operation === 'create' ? 'a row' : `document ${quote(id)}`;
      const message = `Elasticsearch answered ${describeError(status, error)} for ${what} of index ${quote(index)}`;
      if (status === CONFLICT || isTransient(status, error)) {
        rest.push({ index, id, changes: changes.slice(at) });
        failure ??= new Failure(message, { isTransient: true, status });
        break;
      }
      onRefused(message, status);
    }
    first += changes.length;
  }
  return { rest, failure };
}

/** A new document's id is the writer's own, so a conflict means that an attempt whose answer was lost has stored it. */
function isDone(operation: Operation, status: number): boolean {
  return status < 300 || (operation === 'delete' && status === 404) || (operation === 'create' && status === CONFLICT);
}
