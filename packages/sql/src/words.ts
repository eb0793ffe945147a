import type { Path } from './ast/index.js';

export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

/** Words that are a name only in backticks, or directly after a dot. */
export const RESERVED = wordSet(`
  ALL AND AS BETWEEN CASE DISTINCT ELSE EXCEPT FALSE FROM GROUP HAVING IN INTERSECT IS JOIN LATERAL LIKE NOT NULL
  ON OR ORDER SELECT TABLE THEN TRUE UNION UNKNOWN USING VALUES WHEN WHERE WITH
`);

/** Words that may follow a column or a table, and so are an alias only after AS. */
export const CLAUSE_WORDS = wordSet(`
  CROSS END FETCH FOR FULL INNER INTO LEFT LIMIT MATCH_RECOGNIZE NATURAL OFFSET OUTER QUALIFY RIGHT WINDOW
`);

/** Functions that are called without brackets. */
export const NILADIC_FUNCTIONS = wordSet('CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP');

/** PI needs no brackets either, but is no keyword: in backticks, Flink takes it for a column. */
export function isConstantName(path: Path): boolean {
  return path.length === 1 && /^pi$/i.test(path[0].name);
}
