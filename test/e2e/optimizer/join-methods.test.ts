import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { BATCH, environment } from '../../support/statements.js';
import { generated, joinsOf, sortedRowsOf } from './support.js';

const rows = (count, keyOf) => Array.from({ length: count }, (_, n) => [n % 11 === 0 ? null : keyOf(n), n]);
const A = rows(90, (n) => `k${(n * 7) % 23}`);
const B = rows(70, (n) => `k${10 + ((n * 5) % 19)}`);

/** Several files, so that every thread reads some. */
function tableOf(name, content) {
  const directory = temporaryDirectory();
  for (let file = 0; file < 4; file++) {
    const lines = content.filter((_, i) => i % 4 === file).map(([k, n]) => JSON.stringify({ k, n }));
    writeFileSync(join(directory, `${file}.json`), lines.join('\n'));
  }
  return `CREATE TABLE ${name} (k STRING, n INT) WITH ('connector' = 'filesystem', 'path' = '${directory}', 'format' = 'json')`;
}

const CONDITIONS = {
  'a.k = b.k AND a.n > b.n': (a, b) => a[0] !== null && a[0] === b[0] && a[1] > b[1],
  'a.k IS NOT DISTINCT FROM b.k': (a, b) => a[0] === b[0],
};

function joined(type, matches, right = B) {
  const pairs = A.flatMap((a) => right.filter((b) => matches(a, b)).map((b) => [a[1], b[1]]));
  if (type === 'LEFT' || type === 'FULL')
    for (const a of A) if (!right.some((b) => matches(a, b))) pairs.push([a[1], null]);
  if (type === 'RIGHT' || type === 'FULL')
    for (const b of right) if (!A.some((a) => matches(a, b))) pairs.push([null, b[1]]);
  return pairs.map(([a, b]) => `+I[${a}, ${b}]`).sort();
}

const HINTS = ['BROADCAST', 'SHUFFLE_HASH', 'NEST_LOOP'].flatMap((name) => [`${name}(a)`, `${name}(b)`]);

describe('results', () => {
  it.each([...HINTS, 'SHUFFLE_MERGE(a)'])('are those of every kind of join under %s', async (hint) => {
    const env = await environment(BATCH, tableOf('a', A), tableOf('b', B));
    for (const type of ['INNER', 'LEFT', 'RIGHT', 'FULL']) {
      for (const [on, matches] of Object.entries(CONDITIONS)) {
        expect(await sortedRowsOf(env, `SELECT /*+ ${hint} */ a.n, b.n FROM a ${type} JOIN b ON ${on}`)).toEqual(
          joined(type, matches),
        );
        // Both inputs are one scan, so rows come before their partners are complete.
        expect(await sortedRowsOf(env, `SELECT /*+ ${hint} */ a.n, b.n FROM a ${type} JOIN a AS b ON ${on}`)).toEqual(
          joined(type, matches, A),
        );
      }
    }
  });

  it.each([
    ['BROADCAST(a)', 'RIGHT'],
    ['BROADCAST(b)', 'LEFT'],
    ['BROADCAST(b)', 'FULL'],
    ['NEST_LOOP(a)', 'INNER'],
    ['NEST_LOOP(a)', 'LEFT'],
    ['SHUFFLE_HASH(a)', 'FULL'],
    ['SHUFFLE_MERGE(a)', 'FULL'],
  ])('are the same on two threads under %s in a %s join', { timeout: 60_000 }, async (hint, type) => {
    const env = await environment({ ...BATCH, 'parallelism.default': 2 }, tableOf('a', A), tableOf('b', B));
    const [[on, matches]] = Object.entries(CONDITIONS);
    expect(await sortedRowsOf(env, `SELECT /*+ ${hint} */ a.n, b.n FROM a ${type} JOIN b ON ${on}`)).toEqual(
      joined(type, matches),
    );
  });

  it('are those of EXISTS when the few outer rows are held', async () => {
    const env = await environment(BATCH, generated('big', 50_000));
    const few = '(VALUES (1), (1), (2), (60000), (CAST(NULL AS INT))) AS few (x)';
    const exists = 'EXISTS (SELECT 1 FROM big WHERE big_id / 2 = x AND big_id < x + 2)';
    const expected = {
      [`SELECT x FROM ${few} WHERE ${exists}`]: ['+I[1]', '+I[1]'],
      [`SELECT x FROM ${few} WHERE NOT ${exists}`]: ['+I[2]', '+I[60000]', '+I[null]'],
      [`SELECT x, ${exists} FROM ${few}`]: [
        '+I[1, true]',
        '+I[1, true]',
        '+I[2, false]',
        '+I[60000, false]',
        '+I[null, false]',
      ],
    };
    for (const [query, result] of Object.entries(expected)) {
      expect(await joinsOf(env, query)).toEqual([expect.stringContaining('build=[left]')]);
      expect(await sortedRowsOf(env, query)).toEqual(result);
    }
  });

  it('are the same for keys that are NaN or a signed zero, sorted or hashed', async () => {
    const env = await environment(BATCH);
    const keys =
      "(SELECT CAST(s AS DOUBLE) AS d, s FROM (VALUES ('NaN'), ('0.0'), ('-0.0'), ('1.5'), ('NaN')) AS t (s))";
    const [hashed, sorted, looped] = await Promise.all(
      ['SHUFFLE_HASH', 'SHUFFLE_MERGE', 'NEST_LOOP'].map((name) =>
        sortedRowsOf(env, `SELECT /*+ ${name}(a) */ a.s, b.s FROM ${keys} a JOIN ${keys} b ON a.d = b.d`),
      ),
    );
    expect(hashed).toContain('+I[1.5, 1.5]');
    expect([sorted, looped]).toEqual([hashed, hashed]);
  });
});

describe('the choice', () => {
  const tables = [generated('s', 100), generated('m', 1e6), generated('l', 1e9), generated('x', 2e9)];
  const choice = async (query, settings) =>
    (await joinsOf(await environment({ ...BATCH, ...settings }, ...tables), query))[0];

  it.each([
    ['* FROM s JOIN m ON s_id = m_ref', /^HashJoin.*isBroadcast=\[true\], build=\[left\]/],
    ['* FROM m JOIN s ON s_id = m_ref', /^HashJoin.*isBroadcast=\[true\], build=\[right\]/],
    ['* FROM s LEFT JOIN m ON s_id = m_ref', /^HashJoin\(on=\[.*?\], build=\[left\]/],
    ['* FROM m JOIN l ON m_id = l_ref', /^HashJoin\(on=\[.*?\], build=\[left\]/],
    ['* FROM l JOIN x ON l_id = x_ref', /^SortMergeJoin/],
    ['* FROM s JOIN m ON s_id < m_ref', /^NestedLoopJoin.*build=\[left\]/],
    ['/*+ BROADCAST(m) */ * FROM s, m WHERE s_id = m_ref', /^HashJoin.*isBroadcast=\[true\], build=\[right\]/],
    ['/*+ SHUFFLE_HASH(t) */ * FROM s JOIN m AS t ON s_id = m_ref', /^HashJoin\(on=\[.*?\], build=\[right\]/],
    ['/*+ SHUFFLE_MERGE(s), BROADCAST(s) */ * FROM s JOIN m ON s_id = m_ref', /^SortMergeJoin/],
    ['/*+ BROADCAST(s), NEST_LOOP(m) */ * FROM s LEFT JOIN m ON s_id = m_ref', /^NestedLoopJoin.*build=\[right\]/],
    ['/*+ SHUFFLE_MERGE(s) */ * FROM s JOIN m ON s_id < m_ref', /^NestedLoopJoin/],
  ])('for SELECT %s', async (query, expected) => {
    expect(await choice(`SELECT ${query}`)).toMatch(expected);
  });

  it('honours the broadcast threshold', async () => {
    const settings = { 'table.optimizer.join.broadcast-threshold': -1 };
    expect(await choice('SELECT * FROM s JOIN m ON s_id = m_ref', settings)).toMatch(/^HashJoin\(on=\[.*?\], build/);
  });

  it('is not made for a stream', async () => {
    const query = 'SELECT /*+ SHUFFLE_MERGE(s) */ * FROM s JOIN m ON s_id = m_ref';
    expect(await choice(query, { 'execution.runtime-mode': 'streaming' })).toMatch(/^Join\(/);
  });

  it('refuses a hint that names no table of the query', async () => {
    await expect(choice('SELECT /*+ BROADCAST(l) */ * FROM s, m')).rejects.toThrow("reads no table 'l'");
    await expect(choice('SELECT /*+ NEST_LOOP */ * FROM s, m')).rejects.toThrow('names no table');
  });
});
