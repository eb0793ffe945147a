import type { StoredPlan } from '@millrace/planner/plan-file';
import type { InsertStatement } from '@millrace/sql';
import type { Outcome } from '../results/outcome.js';
import type { Session } from '../session/session.js';
import { checkText, invalid } from './arguments.js';
import { type PendingResult, runOutcome } from './results.js';
import { request } from './turns.js';

/** Few programs use plans, so their code is imported when one does. */
const planFormat = () => import('@millrace/planner/plan-file');
const planFiles = () => import('../plans/plan-files.js');
const storedPlans = () => import('../plans/stored-plans.js');

type PlanSource = { readonly file: string | URL } | { readonly json: string };

/** A plan's text, and what it has been checked to say. */
interface CheckedPlan {
  readonly json: string;
  readonly stored: StoredPlan;
}

const sources = new WeakMap<PlanReference, PlanSource>();

/** Where a compiled plan is to be found. */
export class PlanReference {
  private constructor(source: PlanSource) {
    sources.set(this, source);
  }

  static fromFile(file: string | URL): PlanReference {
    if (!(file instanceof URL)) checkText(file, "A plan's path");
    return new PlanReference({ file });
  }

  static fromJsonString(json: string): PlanReference {
    checkText(json, 'A plan');
    return new PlanReference({ json });
  }
}

/** A job as JSON. It keeps its operators, and so its state, whatever a later release would make of its SQL. */
export class CompiledPlan {
  readonly #session: Session;
  readonly #plan: CheckedPlan;

  /** @internal */
  constructor(session: Session, plan: CheckedPlan) {
    this.#session = session;
    this.#plan = plan;
  }

  asJsonString(): string {
    return this.#plan.json;
  }

  printJsonString(): this {
    console.log(this.#plan.json);
    return this;
  }

  /** A file that exists is replaced only with `table.plan.force-recompile`. */
  writeToFile(file: string | URL, ignoreIfExists = false): Promise<void> {
    return request(this.#session, async () => {
      const { storePlan } = await planFiles();
      const replaces = this.#session.settings.get('table.plan.force-recompile');
      await storePlan(file, () => this.#plan.json, { keeps: ignoreIfExists, replaces, wayOut: 'Choose another path.' });
    });
  }

  execute(): PendingResult {
    return runOutcome(this.#session, () => start(this.#plan, this.#session));
  }
}

export function compile(session: Session, prepare: () => Promise<readonly InsertStatement[]>): Promise<CompiledPlan> {
  return request(session, async () => {
    const { compilePlan } = await storedPlans();
    const json = await compilePlan(await prepare(), session);
    return new CompiledPlan(session, await read(PlanReference.fromJsonString(json)));
  });
}

export function loadPlan(session: Session, reference: PlanReference): Promise<CompiledPlan> {
  return request(session, async () => new CompiledPlan(session, await read(reference)));
}

export function runPlan(session: Session, reference: PlanReference): PendingResult {
  return runOutcome(session, async () => start(await read(reference), session));
}

async function start({ stored }: CheckedPlan, session: Session): Promise<Outcome> {
  return (await storedPlans()).executePlan(stored, session);
}

async function read(reference: PlanReference): Promise<CheckedPlan> {
  const source = sources.get(reference);
  if (source === undefined) throw invalid('A plan is given as PlanReference.fromFile() or fromJsonString().');
  const [{ parsePlan }, { readPlanFile, subjectOf }] = await Promise.all([planFormat(), planFiles()]);
  const json = 'json' in source ? source.json : await readPlanFile(source.file);
  return { json, stored: parsePlan(json, 'json' in source ? 'The plan' : subjectOf(source.file)) };
}
