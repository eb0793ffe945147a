import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { describeWith, JAVA } from '../../services/availability.js';
import { MARIADB, MariaDb } from '../../services/databases/mariadb.js';
import { POSTGRES, Postgres } from '../../services/databases/postgres.js';
import { useDatabase } from '../../services/databases/use-database.js';
import { useKafka } from '../../services/kafka/use-kafka.js';
import { startUntilKilled } from '../../support/client.js';
import { temporaryDirectory } from '../../support/directories.js';
import { range, run } from '../../support/statements.js';
import { kafkaTable, UNBOUNDED } from '../kafka/support.js';
import { jdbcTable } from './support.js';

const KILLS = Number(process.env.MILLRACE_KILLS ?? 4);
const SEED = Number(process.env.MILLRACE_SEED ?? 1);
const CURRENCIES = ['EUR', 'JPY', 'CHF'];
const CUSTOMERS = 200;
/** Each second of event time starts with new rates, and has this many orders. */
const ORDERS_PER_SECOND = 40;

/** Each look is a new connection, and each start a new process, on a machine that may be busy. */
const eventually = (check) => vi.waitFor(check, { timeout: 150_000, interval: 250 });

const rateAt = (second, currency) => 100 + ((second * 7 + currency * 31) % 50);
const secondOf = (id) => Math.floor(id / ORDERS_PER_SECOND);
const amountOf = (id) => 1 + (id % 9);
/** The last customer is not in the database. */
const customerOf = (id) => 1 + (id % (CUSTOMERS + 1));

function rateChanges(second) {
  return CURRENCIES.map((currency, i) => ({
    value: JSON.stringify({
      before: second === 0 ? null : { currency, rate: rateAt(second - 1, i) },
      after: { currency, rate: rateAt(second, i) },
      source: { ts_ms: 1000 * second },
      op: second === 0 ? 'c' : 'u',
    }),
  }));
}

function order(id) {
  const millis = 1000 * secondOf(id) + 1 + (id % ORDERS_PER_SECOND);
  const currency = CURRENCIES[id % 3];
  return { value: JSON.stringify({ id, customer: customerOf(id), currency, amount: amountOf(id), millis }) };
}

function enriched(id) {
  const name = customerOf(id) > CUSTOMERS ? 'unknown' : `customer ${customerOf(id)}`;
  return [String(id), name, String(amountOf(id) * rateAt(secondOf(id), id % 3))];
}

describeWith([JAVA, POSTGRES, MARIADB], 'from Kafka, through MySQL, into PostgreSQL', () => {
  const postgres = useDatabase(Postgres.start);
  const mysql = useDatabase(MariaDb.start);
  const servers = useKafka();

  // Rows are deleted and come back as their sums change.
  const TOTALS = 'SELECT name, COUNT(*), SUM(price) FROM priced GROUP BY name HAVING MOD(SUM(price), 3) <> 0';

  const script = (directory, threads) => [
    `SET 'execution.checkpointing.interval' = '200 ms'`,
    // On a busy machine one checkpoint would follow the other, with no time for rows.
    `SET 'execution.checkpointing.min-pause' = '400 ms'`,
    `SET 'execution.checkpointing.dir' = '${directory}'`,
    `SET 'parallelism.default' = '${threads}'`,
    kafkaTable(
      servers,
      `rates (currency STRING PRIMARY KEY NOT ENFORCED, rate INT,
        since TIMESTAMP_LTZ(3) METADATA FROM 'value.source.timestamp' VIRTUAL, WATERMARK FOR since AS since)`,
      { topic: 'rates', 'value.format': 'debezium-json', ...UNBOUNDED },
    ),
    kafkaTable(
      servers,
      `orders (id INT, customer INT, currency STRING, amount INT, millis BIGINT, pt AS PROCTIME(),
        placed AS TO_TIMESTAMP_LTZ(millis, 3), WATERMARK FOR placed AS placed)`,
      { topic: 'orders', ...UNBOUNDED },
    ),
    jdbcTable(mysql(), 'customers (id INT, name STRING)'),
    jdbcTable(postgres(), 'enriched (id INT PRIMARY KEY NOT ENFORCED, name STRING, price INT)'),
    // Without retries, this sink makes the job go back to its checkpoint when the database restarts.
    jdbcTable(postgres(), 'totals (name STRING PRIMARY KEY NOT ENFORCED, orders BIGINT, total INT)', {
      'sink.max-retries': '0',
    }),
    `CREATE VIEW priced AS SELECT o.id, COALESCE(c.name, 'unknown') AS name, o.amount * r.rate AS price FROM orders o
      LEFT JOIN customers FOR SYSTEM_TIME AS OF o.pt AS c ON c.id = o.customer
      JOIN rates FOR SYSTEM_TIME AS OF o.placed AS r ON r.currency = o.currency`,
    `EXECUTE STATEMENT SET BEGIN INSERT INTO enriched SELECT * FROM priced; INSERT INTO totals ${TOTALS}; END`,
  ];

  test('ends with the batch answer, though the job is killed again and again, and each database once', {
    timeout: 300_000 + KILLS * 90_000,
  }, async () => {
    const { java } = servers;
    const directory = temporaryDirectory();
    await mysql().query(`CREATE TABLE customers (id INT PRIMARY KEY, name TEXT)
      SELECT seq AS id, CONCAT('customer ', seq) AS name FROM seq_1_to_${CUSTOMERS}`);
    await postgres().query(`CREATE TABLE enriched (id int PRIMARY KEY, name text, price int);
      CREATE TABLE totals (name text PRIMARY KEY, orders bigint, total int)`);
    for (const topic of ['rates', 'orders']) await java.createTopic(topic, 1);

    const launch = (threads) => startUntilKilled(script(directory, threads).join(';\n'));
    const written = async () => Number((await postgres().query('SELECT COUNT(*) FROM enriched'))[0][0]);
    const untilProgress = async () => {
      const before = await written();
      await eventually(async () => expect(await written()).toBeGreaterThan(before));
    };

    let seconds = 0;
    let isFeeding = true;
    const feeding = (async () => {
      for (; isFeeding; seconds++) {
        const orders = range(seconds * ORDERS_PER_SECOND, (seconds + 1) * ORDERS_PER_SECOND).map(order);
        await java.produce('rates', rateChanges(seconds));
        await Promise.all([java.produce('orders', orders), sleep(50)]);
      }
    })();
    try {
      for (const [round, moment] of fc.sample(fc.noBias(fc.nat(1000)), { seed: SEED, numRuns: KILLS }).entries()) {
        const kill = launch(round % 3 === 2 ? 2 : 1);
        try {
          await untilProgress();
          const database = { 1: postgres, 2: mysql }[round];
          if (database !== undefined) await database().restart().then(untilProgress);
          await sleep(moment);
        } finally {
          await kill();
        }
      }
    } finally {
      isFeeding = false;
      await feeding;
    }

    // These move both watermarks past every order. The one in no currency joins nothing.
    await java.produce('rates', rateChanges(seconds));
    await java.produce('orders', [{ value: JSON.stringify({ id: -1, currency: '', millis: 1000 * seconds }) }]);
    const kill = launch(1);
    try {
      const orders = range(0, seconds * ORDERS_PER_SECOND);
      await eventually(async () => expect(await written()).toBe(orders.length));
      expect(await postgres().query('SELECT * FROM enriched ORDER BY id')).toEqual(orders.map(enriched));
      const inBatch = await run(
        "SET 'execution.runtime-mode' = 'batch'",
        jdbcTable(postgres(), 'priced (name STRING, price INT)', { 'table-name': 'enriched' }),
        TOTALS,
      );
      expect(inBatch).not.toEqual([]);
      await eventually(async () => {
        const totals = await postgres().query('SELECT * FROM totals');
        expect(totals.map((row) => `+I[${row.join(', ')}]`).sort()).toEqual(inBatch.sort());
      });
    } finally {
      await kill();
    }
  });
});
