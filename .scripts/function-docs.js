// Writes docs/functions.md from the built registry. Usage: function-docs.js [--check]
import { builtInFunctions } from '../packages/functions/dist/index.js';
import { tableOf, writePages } from './generated-page.js';
import { PLANNER_FUNCTIONS } from './planner-functions.js';

const INTRODUCTION = `<!-- Generated from the function registry by \`node .scripts/function-docs.js\`. -->

# Functions

The built-in operators and functions, with the names, types and results of Apache Flink 2.2.
[Flink compatibility](flink-compatibility.md) lists where they differ.

A name may be written in any case. A NULL argument makes the result NULL, unless the description says otherwise.
Square brackets mark what may be left out, except in \`ARRAY[…]\`, \`MAP[…]\` and subscripts. The functions of VARIANT,
structured types and models fail with \`UNSUPPORTED\`.`;

/** By category: the title, and what holds for all of its functions. */
const SECTIONS = {
  comparison: ['Comparison'],
  logical: ['Logic', 'NULL stands for unknown, so `FALSE AND NULL` is FALSE and `TRUE OR NULL` is TRUE.'],
  arithmetic: ['Arithmetic', 'Integers wrap around in their type. A DECIMAL that does not fit its type is NULL.'],
  string: ['Strings', 'Positions count from 1.'],
  'regular expression': ['Regular expressions', "Patterns are in Java's syntax."],
  temporal: ['Dates and times', "The session's time zone is `table.local-time-zone`."],
  conditional: ['Conditionals'],
  conversion: ['Conversion'],
  collection: ['Arrays, maps and rows', 'Positions count from 1.'],
  JSON: ['JSON', 'A path starts with `lax` or `strict`, and is strict if it names neither.'],
  hash: ['Hashes'],
  aggregate: ['Aggregates', 'They pass over NULL by default, and take `DISTINCT` and `FILTER (WHERE condition)`.'],
  grouping: ['Grouping sets'],
  over: ['Ranks and neighbours', 'Each needs an `OVER` clause.'],
  'group window': ['Group windows', 'An accessor takes the arguments of the window in `GROUP BY`.'],
  match: ['Pattern matching', 'These belong in `MATCH_RECOGNIZE`.'],
  table: ['Table functions', 'These belong in `FROM`.'],
  session: ['Session'],
};

function rowOf({ syntax, description, aliases = [] }) {
  const others = aliases.filter((alias) => !syntax.includes(alias)).map((alias) => ` Also \`${alias}\`.`);
  return [`\`${syntax}\``, description + others.join('')];
}

function pageOf(functions) {
  const rows = Object.fromEntries(Object.keys(SECTIONS).map((category) => [category, []]));
  for (const entry of functions) rows[entry.category].push(rowOf(entry));
  const sections = Object.entries(SECTIONS).flatMap(([category, [title, ...notes]]) => [
    `## ${title}`,
    ...notes,
    tableOf(['Syntax', 'Result'], rows[category]),
  ]);
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}

const page = pageOf([...builtInFunctions().filter(({ syntax }) => syntax !== undefined), ...PLANNER_FUNCTIONS]);
writePages({ 'docs/functions.md': page });
