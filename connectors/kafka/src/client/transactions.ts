import { quote } from '@millrace/core';
import type { Calls, ProducerIdentity, RawApi, TransactionIdentity } from './calls.js';
import type { Cluster } from './cluster.js';
import { checkErrorCode } from './errors.js';
import { brokersOf, coordinatorOf } from './metadata.js';
import { byTopic, type TopicPartition } from './partition.js';
import { WireReader } from './wire.js';

const LIST_TRANSACTIONS: RawApi = { name: 'ListTransactions', key: 66, version: 0, since: '3.0' };
/** No tags in the header; the one state "Ongoing"; any producer; no tags. Lengths are one more than the count. */
const LIST_ONGOING = Buffer.from('\x00\x02\x08Ongoing\x01\x00', 'latin1');
/** Stands for the error of another partition in the same request. */
const OPERATION_NOT_ATTEMPTED = 55;

async function callCoordinator<Name extends 'InitProducerId' | 'AddPartitionsToTxn' | 'EndTxn'>(
  cluster: Cluster,
  name: Name,
  request: Calls[Name]['request'],
): Promise<Calls[Name]['answer']> {
  const id = request.transactionalId;
  if (id === null) return cluster.callAny(name, request);
  return cluster.call(await coordinatorOf(cluster, 'transaction', id), name, request);
}

/** Given a transactional id, this also aborts the transaction that is open under it, and fences its producer. */
export function initProducer(cluster: Cluster, id: string | null, timeout: number): Promise<ProducerIdentity> {
  return cluster.retrying(id === null ? 'get a producer id' : `set up transaction ${quote(id)}`, async () => {
    const request = { transactionalId: id, transactionTimeout: timeout };
    const { errorCode, producerId, producerEpoch } = await callCoordinator(cluster, 'InitProducerId', request);
    checkErrorCode(errorCode);
    return { producerId, producerEpoch };
  });
}

export function addPartitions(
  cluster: Cluster,
  transaction: TransactionIdentity,
  added: readonly TopicPartition[],
): Promise<void> {
  const topics = byTopic(added).map(({ topic, partitions }) => ({
    topic,
    partitions: partitions.map(({ partition }) => partition),
  }));
  return cluster.retrying(`write topic ${quote(added[0].topic)} in a transaction`, async () => {
    const { errors } = await callCoordinator(cluster, 'AddPartitionsToTxn', { ...transaction, topics });
    const codes = errors.flatMap(({ partitionErrors }) => partitionErrors.map(({ errorCode }) => errorCode));
    for (const code of codes.filter((each) => each !== OPERATION_NOT_ATTEMPTED)) checkErrorCode(code);
    for (const code of codes) checkErrorCode(code);
  });
}

/** Any process may call this, any number of times. */
export function commitTransaction(cluster: Cluster, transaction: TransactionIdentity): Promise<void> {
  return cluster.retrying(`commit transaction ${quote(transaction.transactionalId)}`, async () => {
    checkErrorCode((await callCoordinator(cluster, 'EndTxn', { ...transaction, transactionResult: true })).errorCode);
  });
}

/** The ids of the cluster's open transactions. */
export function openTransactions(cluster: Cluster): Promise<string[]> {
  return cluster.retrying('list the open transactions', async () => {
    const brokers = await brokersOf(cluster);
    const answers = await Promise.all(
      brokers.map((broker) => cluster.callRaw(broker, 'control', LIST_TRANSACTIONS, LIST_ONGOING)),
    );
    return answers.flatMap((answer) => readTransactionIds(new WireReader(answer)));
  });
}

function readTransactionIds(answer: WireReader): string[] {
  const string = (): string => answer.raw(answer.varint() - 1).toString();
  const tags = (): unknown => answer.array(() => [answer.varint(), answer.raw(answer.varint())], answer.varint());
  const [_headerTags, _throttle, errorCode] = [tags(), answer.int(4), answer.int(2)];
  checkErrorCode(errorCode);
  // The states that the broker does not know.
  answer.array(string, answer.varint() - 1);
  return answer.array(() => {
    const [id, _producer, _state, _tags] = [string(), answer.long(), string(), tags()];
    return id;
  }, answer.varint() - 1);
}
