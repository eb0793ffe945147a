import { randomBytes } from 'node:crypto';
import { type JobContext, MillraceError, quote, type SinkContext } from '@millrace/core';
import { Cluster } from '../client/cluster.js';
import type { Endpoint } from '../client/endpoint.js';
import { isRefusal } from '../client/errors.js';
import { commitTransaction, initProducer, openTransactions } from '../client/transactions.js';
import type { CommonOptions } from '../options/options.js';

/** What a checkpoint stores of a transaction: enough for another process to commit it. */
export type PreparedTransaction = { transactionalId: string; producerId: string; producerEpoch: number };

/** How long a writer that is closing tries to abort its transaction. The next run, or the broker, does it otherwise. */
const ABORT_TIMEOUT = 3000;

/**
 * Names a writer's transactions PREFIX-SINK-WRITER-CHECKPOINT-RUN. No id is used twice, so committing a checkpoint's
 * transaction again succeeds however many runs have come between.
 */
export class WriterTransactions {
  readonly #cluster: Cluster;
  readonly #context: SinkContext;
  readonly #prefix: string;
  readonly #timeout: number;
  readonly #run = randomBytes(4).toString('hex');

  constructor(cluster: Cluster, options: CommonOptions, context: SinkContext) {
    this.#cluster = cluster;
    this.#context = context;
    this.#prefix = `${options['sink.transactional-id-prefix']}-${context.id}-`;
    this.#timeout = options['properties.transaction.timeout.ms'];
  }

  idFor(checkpoint: number): string {
    return `${this.#prefix}${this.#context.writer}-${checkpoint}-${this.#run}`;
  }

  /**
   * Aborts this writer's share of what other runs left open, which would hold readers back until it expired. None of
   * that is in a checkpoint, since those transactions are committed before any writer opens.
   */
  async abortLeftovers(): Promise<void> {
    const { writer, writers } = this.#context;
    for (const id of await openTransactions(this.#cluster)) {
      if (!id.startsWith(this.#prefix)) continue;
      const [owner, _checkpoint, run] = id.slice(this.#prefix.length).split('-');
      if (Number(owner) % writers === writer && run !== this.#run) await initProducer(this.#cluster, id, this.#timeout);
    }
  }

  /** It has connections of its own, since the job's may be closed by now. */
  async tryToAbort(id: string): Promise<void> {
    const abort = (cluster: Cluster): Promise<unknown> => initProducer(cluster, id, this.#timeout);
    await Cluster.using(this.#cluster.endpoint, AbortSignal.timeout(ABORT_TIMEOUT), abort).catch(() => {});
  }
}

export async function commitAll(
  endpoint: Endpoint,
  options: CommonOptions,
  transactions: readonly PreparedTransaction[],
  context: JobContext,
): Promise<void> {
  const onFailure = ({ transactionalId }: PreparedTransaction, cause: unknown): void => {
    // A broker forgets an id days after its transaction has ended. A savepoint that old must still open.
    if (isRefusal(cause, 'INVALID_PRODUCER_ID_MAPPING')) return;
    if (!isRefusal(cause, 'INVALID_PRODUCER_EPOCH', 'INVALID_TXN_STATE')) throw cause;
    const message = `Kafka has aborted transaction ${quote(transactionalId)}, so its rows are lost.`;
    const hint =
      "It was open for longer than 'properties.transaction.timeout.ms'. To write the rows again, resume from an " +
      "earlier checkpoint or start anew. To go on without them, set 'sink.expired-transactions' to 'ignore'.";
    if (options['sink.expired-transactions'] === 'fail') throw new MillraceError('IO', message, { hint, cause });
    context.reportIgnored('record', () => message);
  };
  await Cluster.using(endpoint, context.signal, async (cluster) => {
    for (const transaction of transactions) {
      await commitTransaction(cluster, transaction).catch((error) => onFailure(transaction, error));
    }
  });
}
