/** @internal A physical plan as a file, which users may edit and which is not trusted. */
import { createHash } from 'node:crypto';
import { MillraceError, messageOf, printable, quote } from '@millrace/core';
import { parseDuration, sortedJson } from '@millrace/core/internal';
import * as v from 'valibot';
import { type PhysicalNode, type PhysicalPlan, PLAN_VERSION } from '../physical/plan.js';
import { lifetimesOf } from '../physical/state-lifetime.js';
import { natural } from './expression-schema.js';
import { node as nodeSchema } from './node-schema.js';

export const MAX_PLAN_BYTES = 64 * 2 ** 20;
/** An expression takes two levels of JSON for each of its own. */
const MAX_DEPTH = 1200;
const FORMAT = 'millrace-plan';

export interface StoredPlan {
  readonly plan: PhysicalPlan;
  /** For the name that a call carries, the name under which a session must have the function. */
  readonly functions: Readonly<Record<string, readonly string[]>>;
  /** By a node's index, the options that were left out because they hold passwords. */
  readonly omittedOptions: ReadonlyMap<number, readonly string[]>;
}

const ttl = v.pipe(
  v.string(),
  v.transform(parseDuration),
  v.number("Expected a duration, such as '3600000 ms' or '1 h'"),
);

const fileSchema = v.strictObject({
  format: v.literal(FORMAT),
  version: v.literal(PLAN_VERSION),
  runtimeMode: v.picklist(['streaming', 'batch']),
  timeZone: v.string(),
  functions: v.record(v.string(), v.pipe(v.array(v.string()), v.minLength(1), v.maxLength(3))),
  nodes: v.array(
    v.strictObject({
      id: natural,
      description: v.string(),
      state: v.optional(v.array(v.strictObject({ index: natural, ttl, name: v.string() }))),
      omittedOptions: v.optional(v.array(v.string())),
      operator: nodeSchema,
      checksum: v.string(),
    }),
  ),
});

/** `describe` says what a node does, for whoever looks for it in the file. */
export function formatPlan(
  { plan, functions, omittedOptions }: StoredPlan,
  describe: (node: number) => string,
): string {
  const nodes = plan.nodes.map(({ state, ...operator }, id) => ({
    id,
    description: describe(id),
    state: state?.map((lifetime) => ({ ...lifetime, ttl: `${lifetime.ttl} ms` })),
    omittedOptions: omittedOptions.get(id),
    operator,
    checksum: checksumOf(operator, id, plan),
  }));
  const text = `${JSON.stringify({ format: FORMAT, ...plan, functions, nodes }, null, 2)}\n`;
  // A plan that could not be loaded is better refused now.
  parsePlan(text, 'The plan');
  return text;
}

/** `subject` names the text in errors. */
export function parsePlan(text: string, subject: string): StoredPlan {
  const invalid = (problem: string, hint?: string): MillraceError =>
    new MillraceError('VALIDATION', `${subject} ${problem}`, { hint });
  const result = v.safeParse(fileSchema, readJson(text, subject), { abortEarly: true });
  if (!result.success) {
    const [issue] = result.issues;
    throw invalid(`is not valid at ${quote(v.getDotPath(issue) ?? '')}: ${printable(issue.message.slice(0, 200))}.`);
  }
  const { version, runtimeMode, timeZone, functions, nodes: entries } = result.output;
  const nodes = entries.map(({ operator, state, checksum }, id): PhysicalNode => {
    const expected =
      runtimeMode === 'batch' ? undefined : lifetimesOf(operator.kind, (input) => state?.[input]?.ttl ?? 0);
    const isAsCompiled =
      checksum === checksumOf(operator, id, { runtimeMode }) &&
      operator.inputs.every((input) => input < id) &&
      String(state?.map(({ index }) => index)) === String(expected?.map(({ index }) => index));
    if (isAsCompiled) return { ...operator, state: expected };
    const hint = "Only a state's ttl and a table's options can be edited. For anything else, compile the plan again.";
    throw invalid(`has been changed at node ${id}.`, hint);
  });
  const read = new Set(nodes.flatMap(({ inputs }) => inputs));
  if (nodes.length === 0 || nodes.some(({ kind }, id) => kind !== 'sink' && !read.has(id))) {
    throw invalid('has rows that reach no sink.');
  }
  const omittedOptions = new Map(entries.map(({ omittedOptions = [] }, id) => [id, omittedOptions]));
  return { plan: { version, runtimeMode, timeZone, nodes }, functions, omittedOptions };
}

function readJson(text: string, subject: string): unknown {
  if (Buffer.byteLength(text) > MAX_PLAN_BYTES) throw planTooLarge(subject);
  let json: { format?: unknown; version?: unknown; flinkVersion?: unknown } | null;
  try {
    json = JSON.parse(text);
  } catch (error) {
    // Newer versions of Node quote the text, which may hold a password.
    const place = /at position \d+/.exec(messageOf(error))?.[0];
    throw new MillraceError('VALIDATION', `${subject} is not valid JSON${place ? `, ${place}` : ''}.`);
  }
  if (json?.format !== FORMAT) {
    const what = json?.flinkVersion === undefined ? 'is not a compiled plan' : 'was compiled by Flink';
    throw new MillraceError('VALIDATION', `${subject} ${what}.`, { hint: "Make one with Millrace's COMPILE PLAN." });
  }
  if (typeof json.version === 'number' && json.version > PLAN_VERSION) {
    const problem = `has format version ${json.version}, and this release reads up to ${PLAN_VERSION}.`;
    throw new MillraceError('UNSUPPORTED', `${subject} ${problem}`, { hint: 'Upgrade Millrace.' });
  }
  for (let level: unknown[] = [json], depth = 0; level.length > 0; depth++) {
    if (depth > MAX_DEPTH)
      throw new MillraceError('LIMIT_EXCEEDED', `${subject} nests deeper than ${MAX_DEPTH} levels.`);
    level = level.flatMap((part) => (typeof part === 'object' && part !== null ? Object.values(part) : []));
  }
  return json;
}

export function planTooLarge(subject: string): MillraceError {
  return new MillraceError('LIMIT_EXCEEDED', `${subject} is larger than ${MAX_PLAN_BYTES / 2 ** 20} MiB.`);
}

/** Catches an edit that would give wrong rows unseen. It is the schema, not this, that stops one made with ill will. */
function checksumOf(operator: PhysicalNode, id: number, { runtimeMode }: Pick<PhysicalPlan, 'runtimeMode'>): string {
  const fixed = 'table' in operator ? { ...operator, table: { ...operator.table, options: {} } } : operator;
  return createHash('sha256')
    .update(sortedJson([id, runtimeMode, fixed]))
    .digest('hex')
    .slice(0, 16);
}
