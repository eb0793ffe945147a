import { type Batch, BatchBuilder, type Field, type RowData } from '@millrace/core';
import { type Element, type Inlet, Outlet } from '../job/outlet.js';
import { Vertex } from '../job/vertex.js';
import { sliceBatch } from '../slice-batch.js';
import { Channel } from './channel.js';
import type { Endpoint, Network, Parcel } from './network.js';
import { compileRowPacking, type RowPacking, unpackKinds } from './row-packing.js';

export interface ExchangeSetup {
  readonly fields: readonly Field[];
  readonly thread: number;
  /** Threads 0 to `senders - 1` send, and likewise for `receivers`. */
  readonly senders: number;
  readonly receivers: number;
  /** Gives a row's receiver. Without it, each gets every row. */
  readonly route: ((row: RowData) => number) | undefined;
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
  readonly #own = new BatchBuilder();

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
    const { thread, receivers } = this.#setup;
    const own = typeof element === 'object' ? this.#distribute(element) : element;
    if (thread < receivers) this.vertex.receive(own, thread);
    for (const channel of this.#others) {
      if (typeof element !== 'object') channel.addSignal(element);
      if (channel.isFull) channel.flush();
    }
  }

  flush(): void {
    for (const channel of this.#others) channel.flush();
  }

  onParcel({ rows, kinds, signals }: Parcel, from: number): void {
    const batch = {
      rows: this.#packing.unpack(rows),
      kinds: kinds && unpackKinds(kinds),
    };
    let start = 0;
    for (const [end, signal] of signals) {
      if (end > start) this.vertex.receive(sliceBatch(batch, start, end), from);
      this.vertex.receive(signal, from);
      start = end;
    }
    if (start < rows.count) this.vertex.receive(start === 0 ? batch : sliceBatch(batch, start), from);
    this.vertex.receive(() => this.#network.send(this.#id, from), from);
  }

  onReceipt(from: number): void {
    this.#channels[from].onReceipt();
    this.#updateCongestion();
  }

  /** Gives this thread's own rows. */
  #distribute(batch: Batch): Batch {
    const { route, thread } = this.#setup;
    const { rows, kinds } = batch;
    for (const channel of this.#others) channel.reserve(rows.length);
    if (route === undefined) {
      for (const channel of this.#others) for (let i = 0; i < rows.length; i++) channel.add(rows[i], kinds?.[i]);
      return batch;
    }
    for (let i = 0; i < rows.length; i++) {
      const to = route(rows[i]);
      if (to === thread) this.#own.add(rows[i], kinds?.[i]);
      else this.#channels[to].add(rows[i], kinds?.[i]);
    }
    return this.#own.take();
  }

  #updateCongestion(): void {
    this.vertex.isCongested = this.#others.some(({ isCongested }) => isCongested);
  }
}
