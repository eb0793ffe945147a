import { clearImmediate, setImmediate } from 'node:timers';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Element } from '../job/outlet.js';
import type { PackedRows } from './row-packing.js';

/** Rows of one exchange, and what came between them. */
export interface Parcel {
  readonly exchange: number;
  readonly rows: PackedRows;
  /** For each row, the index of its kind. Left out, all are inserts. */
  readonly kinds: Uint8Array | undefined;
  /** Each with the number of rows before it. */
  readonly signals: readonly (readonly [number, Exclude<Element, object>])[];
}

/** A bare number says that a parcel of that exchange has been worked through. */
type Message = Parcel | number;

export interface Endpoint {
  onParcel(parcel: Parcel, from: number): void;
  onReceipt(from: number): void;
  /** Sends whatever is still gathered. */
  flush(): void;
}

/** One thread's connections to the others. */
export class Network {
  readonly endpoints: Endpoint[] = [];
  /** By thread, with a gap for this one. */
  readonly #ports: readonly (MessagePort | undefined)[];
  #flushing: NodeJS.Immediate | undefined;

  constructor(ports: readonly (MessagePort | undefined)[]) {
    this.#ports = ports;
  }

  listen(wake: () => void): void {
    for (const [from, port] of this.#ports.entries()) {
      port?.on('message', (message: Message) => {
        this.#dispatch(message, from);
        wake();
      });
    }
  }

  /** Takes what has arrived without waiting for the event loop. */
  poll(): void {
    for (const [from, port] of this.#ports.entries()) {
      if (port === undefined) continue;
      for (let next = receiveMessageOnPort(port); next !== undefined; next = receiveMessageOnPort(port))
        this.#dispatch(next.message, from);
    }
  }

  send(message: Message, to: number): void {
    this.#ports[to]?.postMessage(message);
  }

  /**
   * Sends what is gathered at the event loop's next turn. Most waits for a source are over before that, and a parcel
   * for each of them would cost more than its rows.
   */
  flushSoon(): void {
    if (this.endpoints.length === 0) return;
    this.#flushing ??= setImmediate(() => {
      this.#flushing = undefined;
      for (const endpoint of this.endpoints) endpoint.flush();
    });
  }

  close(): void {
    clearImmediate(this.#flushing);
    for (const port of this.#ports) port?.close();
  }

  #dispatch(message: Message, from: number): void {
    if (typeof message === 'number') this.endpoints[message].onReceipt(from);
    else this.endpoints[message.exchange].onParcel(message, from);
  }
}
