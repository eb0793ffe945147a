import { type Batch, BatchBuilder, type Field, type RowData } from '@millrace/core';
import { type Element, type Inlet, Outlet } from '../job/outlet.js';
import { Vertex } from '../job/vertex.js';
import { sliceBatch } from '../slice-batch.js';
import type { Endpoint, Network, Parcel } from './network.js';
import { compileRowPacking, packKinds, type RowPacking, unpackKinds } from './row-packing.js';
import { SharedBuffers } from './shared-buffers.js';

const PARCEL_ROWS = 2048;
/** With this many parcels unanswered, nothing above the exchange runs. That is the back-pressure between threads. */
const PARCELS_IN_FLIGHT = 16;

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

/** What has gathered for one other thread. */
interface Channel {
  readonly rows: BatchBuilder;
  signals: Parcel['signals'][number][];
  /** One is lent for each parcel that is unanswered. */
  readonly buffers: SharedBuffers;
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
  readonly #channels: readonly Channel[];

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
    this.#channels = Array.from({ length: receivers }, () => ({
      rows: new BatchBuilder(),
      signals: [],
      buffers: new SharedBuffers(),
    }));
  }

  receive(element: Element): void {
    const { thread, receivers } = this.#setup;
    if (typeof element === 'object') this.#distribute(element);
    for (let to = 0; to < receivers; to++) {
      const { rows, signals } = this.#channels[to];
      if (to === thread) {
        this.vertex.receive(typeof element === 'object' ? rows.take() : element, thread);
        continue;
      }
      if (typeof element !== 'object') signals.push([rows.size, element]);
      if (rows.size + signals.length >= PARCEL_ROWS) this.#send(to);
    }
  }

  flush(): void {
    for (const [to, { rows, signals }] of this.#channels.entries()) if (rows.size + signals.length > 0) this.#send(to);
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
    this.#channels[from].buffers.takeBackOldest();
    this.#updateCongestion();
  }

  #distribute({ rows, kinds }: Batch): void {
    const { route } = this.#setup;
    for (let i = 0; i < rows.length; i++) {
      if (route !== undefined) this.#channels[route(rows[i])].rows.add(rows[i], kinds?.[i]);
      else for (const channel of this.#channels) channel.rows.add(rows[i], kinds?.[i]);
    }
  }

  #send(to: number): void {
    const channel = this.#channels[to];
    const { rows, kinds } = channel.rows.take();
    this.#network.send(
      {
        exchange: this.#id,
        rows: this.#packing.pack(rows, channel.buffers.lend(rows.length * this.#setup.fields.length)),
        kinds: kinds && packKinds(kinds),
        signals: channel.signals,
      },
      to,
    );
    channel.signals = [];
    this.#updateCongestion();
  }

  #updateCongestion(): void {
    this.vertex.isCongested = this.#channels.some(({ buffers }) => buffers.lentCount >= PARCELS_IN_FLIGHT);
  }
}
