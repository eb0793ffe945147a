import { MillraceError } from '@millrace/core';
import errors from 'kafkajs/src/protocol/error.js';

/** A broker could not be reached, or its connection was lost. */
export class ConnectionError extends Error {
  readonly address: string;

  constructor(address: string, reason: string) {
    super(reason);
    this.address = address;
  }
}

/** An error code in a broker's answer. */
export class Refusal extends Error {
  /** The protocol's name for it, such as `OFFSET_OUT_OF_RANGE`. */
  readonly type: string;
  readonly isTransient: boolean;

  constructor(code: number) {
    const known = errors.errorCodes.find((error) => error.code === code);
    super(known === undefined ? `error code ${code}` : `${known.message} (${known.type})`);
    this.type = known?.type ?? 'UNKNOWN';
    // Some brokers call a record corrupt when it lacks the key that its topic demands.
    this.isTransient = known?.retriable === true && known.type !== 'CORRUPT_MESSAGE';
  }
}

export const UNKNOWN_TOPIC_OR_PARTITION = 3;
export const LEADER_NOT_AVAILABLE = 5;
export const REQUEST_TIMED_OUT = 7;

export function checkErrorCode(errorCode: number): void {
  if (errorCode !== 0) throw new Refusal(errorCode);
}

/** Whether a broker's refusal of one of these types caused the error. */
export function isRefusal(error: unknown, ...types: string[]): boolean {
  return error instanceof Error && error.cause instanceof Refusal && types.includes(error.cause.type);
}

export function cancelled(): MillraceError {
  return new MillraceError('CANCELLED', 'The connection to Kafka was closed, since the job is stopping.');
}

const EXPIRED =
  "The transaction has probably outlived 'properties.transaction.timeout.ms'. It lasts from one checkpoint to the " +
  "next, so 'execution.checkpointing.interval' must be set, and be well below that.";

export const REFUSAL_HINTS: Readonly<Record<string, string>> = {
  MESSAGE_TOO_LARGE: "Lower 'properties.batch.size', or raise the topic's max.message.bytes.",
  INVALID_RECORD: "A compacted topic takes only records with keys: see 'key.format' and 'key.fields'.",
  INVALID_TIMESTAMP: "The topic limits how far the 'timestamp' metadata may be from the broker's clock.",
  INVALID_TRANSACTION_TIMEOUT: "Lower 'properties.transaction.timeout.ms' to the broker's transaction.max.timeout.ms.",
  INVALID_PRODUCER_EPOCH: EXPIRED,
  INVALID_TXN_STATE: EXPIRED,
  UNKNOWN_MEMBER_ID: "Other consumers are active in the group. Give this table a 'properties.group.id' of its own.",
  GROUP_AUTHORIZATION_FAILED: "The user needs access to the group of 'properties.group.id'.",
  TRANSACTIONAL_ID_AUTHORIZATION_FAILED: "The user needs access to the ids under 'sink.transactional-id-prefix'.",
};
