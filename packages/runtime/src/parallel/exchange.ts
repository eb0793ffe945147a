import type { Batch, Field } from '@millrace/core';
import { type Element, type Inlet, Outlet } from '../job/outlet.js';
import { Vertex } from '../job/vertex.js';
import { pickRows } from '../slice-batch.js';
import { Channel } from './channel.js';
import type { Endpoint, Network, Parcel } from './network.js';
import type { Routing } from './routing.js';
import { type Cursor, compileRowPacking, kindCode, type RowPacking, unpackKinds } from './row-packing.js';

export interface ExchangeSetup {
  readonly fields: readonly Field[];
  readonly thread: number;
  /** Threads 0 to `senders - 1` send, and likewise for `receivers`. */
  readonly senders: number;
  readonly receivers: number;
  readonly routing: Routing;
  readonly batchSize: number;
}

/** One thread's part of an edge that crosses threads. Rows go to one receiver each, and all else to every one. */
export class Exchange implements Inlet, Endpoint {
  readonly wantsInput = true;
  /** Merges what the senders send here. On a thread that only sends it has no inputs, and has ended. */
  readonly vertex: Vertex;
  readonly #setup: ExchangeSetup;
  readonly #network: Network;
  readonly #id: number;
  readonly #packing: RowPacking;
  /** By receiver. That of this thread stays empty, since its rows need no packing. */
  readonly #channels: readonly Channel[];
  readonly #others: readonly Channel[];

  constructor(setup: ExchangeSetup, network: Network) {
    const { thread, senders, receivers, fields, batchSize } = setup;
    const out = new Outlet(batchSize);
    this.vertex = new Vertex(senders, out);
    this.vertex.operator = { onBatch: (batch) => out.addBatch(batch) };
    this.vertex.ended = thread >= receivers;
    this.#setup = setup;
    this.#network = network;
    this.#id = network.endpoints.push(this) - 1;
    this.#packing = compileRowPacking(fields);
    this.#channels = Array.from(
      { length: receivers },
      (_, to) =>
        new Channel(this.#packing, (contents) => {
          network.send({ exchange: this.#id, ...contents }, to);
          this.#updateCongestion();
        }),
    );
    this.#others = this.#channels.filter((_, to) => to !== thread);
  }

  receive(element: Element): void {
    const { thread, receivers, routing } = this.#setup;
    if (typeof element === 'object') {
      const shares = routing(element.rows);
      for (let to = 0; to < receivers; to++) {
        if (to === thread) this.vertex.receive(pickRows(element, shares[to]), thread);
        else this.#channels[to].add(element, shares[to]);
      }
    } else {
      if (thread < receivers) this.vertex.receive(element, thread);
      for (const channel of this.#others) channel.addSignal(element);
    }
    for (const channel of this.#others) if (channel.isFull) channel.flush();
  }

  flush(): void {
    for (const channel of this.#others) channel.flush();
  }

  onParcel(parcel: Parcel, from: number): void {
    const cursor = { numbers: 0, text: 0, others: 0 };
    let start = 0;
    const receiveRowsUpTo = (end: number): void => {
      const first = start;
      if (end > first) this.vertex.receive(() => this.#unpack(parcel, cursor, first, end), from);
      start = end;
    };
    for (const [end, signal] of parcel.signals) {
      receiveRowsUpTo(end);
      this.vertex.receive(signal, from);
    }
    receiveRowsUpTo(parcel.rows.count);
    this.vertex.receive(() => this.#network.send(this.#id, from), from);
  }

  onReceipt(from: number): void {
    this.#channels[from].onReceipt();
    this.#updateCongestion();
  }

  /** Rows stay packed until their turn, a batch at a time, so that the garbage collector need not move them. */
  *#unpack({ rows, kinds }: Parcel, cursor: Cursor, start: number, end: number): Iterator<void> {
    for (let at = start; at < end && this.vertex.wantsInput; ) {
      let next = Math.min(at + this.#setup.batchSize, end);
      // Both halves of an update travel in one batch.
      if (next < end && kinds?.[next - 1] === kindCode('-U') && kinds[next] === kindCode('+U')) next++;
      const batch: Batch = {
        rows: this.#packing.unpack(rows, cursor, next - at),
        kinds: kinds && unpackKinds(kinds, at, next),
      };
      this.vertex.out.addBatch(batch);
      at = next;
      if (at < end) yield;
    }
  }

  #updateCongestion(): void {
    this.vertex.isCongested = this.#others.some(({ isCongested }) => isCongested);
  }
}
