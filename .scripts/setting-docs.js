// Writes docs/configuration.md from the built declarations. Usage: setting-docs.js [--check]
import { LOOKUP_HINT_OPTIONS, WATERMARK_OPTIONS } from '../packages/planner/dist/index.js';
import { SETTINGS } from '../packages/table/dist/internal.js';
import { optionTable, writePages } from './generated-page.js';

const INTRODUCTION = `<!-- Generated from the declarations by \`node .scripts/setting-docs.js\`. -->

# Configuration

Settings have Flink's names. \`SET 'key' = 'value'\`, \`TableEnvironment.create({ key: value })\` and
\`getConfig().set(key, value)\` all set one, and a statement keeps those that it was planned with. A Flink setting that
Millrace lacks is refused with \`UNSUPPORTED\`, and a key outside Flink's namespaces is yours to use.

A duration is like \`10 s\`, \`5 min\` or \`1 d\`, and a size like \`64 mb\`.`;

/** A setting stands under the first that matches. */
const SECTIONS = [
  ['Checkpoints and state', /^(execution\.(checkpointing|state)|state\.|io\.|table\.exec\.state)/],
  ['Restarts', /^restart-strategy/],
  ['Jobs', /^(execution|parallelism|pipeline|metrics|flink)\./],
  ['Optimizer', /^table\.(optimizer|exec\.mini-batch)/],
  ['Queries', /^table\./],
  ['Client', /./],
];

const settings = Object.entries(SETTINGS).sort(([a], [b]) => (a < b ? -1 : 1));
const sections = SECTIONS.flatMap(([title], index) => [
  `## ${title}`,
  optionTable(settings.filter(([key]) => SECTIONS.findIndex(([, pattern]) => pattern.test(key)) === index)),
]);
const parts = [
  INTRODUCTION,
  ...sections,
  '## Watermark options of any table',
  optionTable(Object.entries(WATERMARK_OPTIONS)),
  '## The LOOKUP hint',
  optionTable(Object.entries(LOOKUP_HINT_OPTIONS)),
];
writePages({ 'docs/configuration.md': `${parts.join('\n\n')}\n` });
