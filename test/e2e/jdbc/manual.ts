import { beforeAll, expect, test } from 'vitest';
import { exampleOf } from '../../docs/manual.js';
import type { Database } from '../../services/databases/database.js';
import { runInClient } from '../../support/client.js';

const env = { DB_HOST: '127.0.0.1', DB_PASSWORD: "app's password" };

/** The examples are written for PostgreSQL. */
export function manual(db: () => Database): void {
  beforeAll(() =>
    db().query(`CREATE USER app PASSWORD 'app''s password';
      CREATE TABLE totals (auction bigint PRIMARY KEY, total numeric(12, 2));
      CREATE SCHEMA sales; CREATE TABLE sales.orders AS SELECT 1 AS id, 'tea' AS product;
      GRANT USAGE ON SCHEMA sales TO app; GRANT ALL ON totals, sales.orders TO app`),
  );
  const address = () => ({ 'localhost:5432': `127.0.0.1:${db().port}` });

  test("the connector's example takes rows", async () => {
    const table = exampleOf('connectors/jdbc/README.md', 'sql', address());
    await runInClient(`${table} INSERT INTO totals VALUES (7, 12.5)`, { env });
    expect(await db().query('SELECT * FROM totals')).toEqual([['7', '12.50']]);
  });

  test("the catalog's example reads a table of a schema", async () => {
    expect(await runInClient(exampleOf('catalogs/jdbc/README.md', 'sql', address()), { env })).toEqual(['+I[1, tea]']);
  });

  test('the example of secrets logs in with variables', async () => {
    const catalog = exampleOf('packages/core/README.md', 'sql', { ':5432': `:${db().port}` });
    expect(await runInClient(`${catalog} SELECT * FROM shop.shop.\`sales.orders\``, { env })).toEqual(['+I[1, tea]']);
  });
}
