import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { DataTypes, Schema, type StreamTableEnvironment } from '@millrace/table';

const AUCTIONS = 10_000;
const MAX_ROWS_AT_ONCE = 256;

/** Rows are due at fixed times, however slow the job is, so a stall counts against every row that it keeps waiting. */
export class Timetable {
  start = 0;
  count = 0;
  readonly #millis: number;
  readonly #rowsPerMilli: number;

  constructor(millis: number, rowsPerMilli: number) {
    this.#millis = millis;
    this.#rowsPerMilli = rowsPerMilli;
  }

  /** The bids that have come due, a few at a time. */
  async *bids(): AsyncGenerator<{ auction: number; price: number; due: number }[]> {
    this.start = performance.now();
    for (let now = this.start; now < this.start + this.#millis; now = performance.now()) {
      const bids = [];
      for (; this.#nextDue <= now && bids.length < MAX_ROWS_AT_ONCE; this.count++)
        bids.push({ auction: (this.count * 7919) % AUCTIONS, price: this.count % 1000, due: this.#nextDue });
      if (bids.length > 0) yield bids;
      if (bids.length < MAX_ROWS_AT_ONCE) await sleep(1);
    }
  }

  get #nextDue(): number {
    return this.start + this.count / this.#rowsPerMilli;
  }
}

/** Each declares `bid`. */
export const SOURCES: Readonly<Record<string, (env: StreamTableEnvironment, timetable: Timetable) => Promise<void>>> = {
  async iterator(env, timetable) {
    async function* oneByOne(): AsyncGenerator<object> {
      for await (const bids of timetable.bids()) for (const bid of bids) yield bid;
    }
    const schema = Schema.newBuilder()
      .column('auction', DataTypes.INT())
      .column('price', DataTypes.INT())
      .column('due', DataTypes.DOUBLE())
      .build();
    await env.createTemporaryView('bid', oneByOne(), schema);
  },

  async socket(env, timetable) {
    async function* lines(): AsyncGenerator<string> {
      for await (const bids of timetable.bids()) {
        yield bids.map(({ auction, price, due }) => `${auction},${price},${Math.floor(due * 1000)}\n`).join('');
        // The sender shares the job's event loop, and must not hold it.
        await nextTurn();
      }
    }
    const server = createServer({ noDelay: true }, (socket) => {
      server.close();
      Readable.from(lines(), { objectMode: false }).pipe(socket);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await env.executeSql(`CREATE TABLE bid (auction INT, price INT, micros BIGINT, due AS micros / 1e3)
      WITH ('connector' = 'socket', 'hostname' = '127.0.0.1', 'port' = '${(server.address() as AddressInfo).port}', 'format' = 'csv')`);
  },
};
