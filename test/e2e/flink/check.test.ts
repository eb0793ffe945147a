import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { CLIENT, TEST_ROOT } from '../../paths.js';
import { temporaryDirectory } from '../../support/directories.js';

function check(script, ...flags) {
  const file = join(temporaryDirectory(), 'job.sql');
  writeFileSync(file, script);
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLIENT, 'check', ...flags, file], {
    cwd: TEST_ROOT,
    encoding: 'utf8',
  });
  return { status, text: stdout + stderr };
}

const SCRIPT = `CREATE TABLE bids (user STRING, price INT, t TIMESTAMP(3), WATERMARK FOR t AS t) WITH (
  'connector' = 'filesystem', 'format' = 'csv',
  'path' = 'bids.csv',
  'error-handling.mode' = 'ignore');
CREATE FUNCTION shout AS './e2e/flink/fixtures/shout.js#shout' LANGUAGE JAVASCRIPT;
SELECT shout(\`user\`) FROM bids;
SELECT price,
  SUM(price) OVER (ORDER BY price DESC) FROM bids;
SELECT SUM(price) OVER (ORDER BY t), MAX(price) OVER (PARTITION BY \`user\` ORDER BY t) FROM bids;
`;

it('says what will not move, and where', () => {
  const { status, text } = check(SCRIPT, '--target', 'flink');
  expect(status).toBe(1);
  for (const [message, line] of [
    ["The cluster may not see 'bids.csv'", 3],
    ["Only Millrace has the option 'error-handling.mode'", 4],
    ["The function 'shout' is written in JavaScript", 6],
    ['only Millrace runs an OVER window', 8],
    ['several OVER windows in one SELECT', 9],
  ]) {
    expect(text).toMatch(new RegExp(`${message}.*\\n.*job.sql, line ${line},`));
  }
  expect(check(SCRIPT).status).toBe(0);
});

it('lists the jars of a script that can move, and runs nothing', () => {
  const output = join(temporaryDirectory(), 'out');
  const { status, text } = check(
    `CREATE TABLE clicks (page STRING) WITH ('connector' = 'kafka', 'topic' = 'clicks', 'format' = 'avro',
       'properties.bootstrap.servers' = 'broker.invalid:9092', 'scan.startup.mode' = 'earliest-offset');
     CREATE TABLE pages WITH ('connector' = 'filesystem', 'path' = '${output}', 'format' = 'json') AS SELECT * FROM clicks;`,
    '--target',
    'flink',
  );
  expect(status).toBe(0);
  expect(text).toContain('org.apache.flink:flink-sql-connector-kafka');
  expect(text).toContain('org.apache.flink:flink-sql-avro');
  expect(existsSync(output)).toBe(false);
});
