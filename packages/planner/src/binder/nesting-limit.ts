import { errorAt, type Span } from '@millrace/core/internal';

/** Counts the sub-queries of one kind that stand inside each other, through views too. */
export class NestingLimit {
  readonly #kind: string;
  readonly #most: number;
  /** Among the queries that have been bound inside the current one. */
  #deepest = 0;

  constructor(kind: string, most: number) {
    this.#kind = kind;
    this.#most = most;
  }

  /** Binds a query. Only the result may tell whether it is of the kind, so the innermost queries are counted first. */
  around<T>(span: Span | undefined, bind: () => T, isOfKind: (bound: T) => boolean): T {
    const beside = this.#deepest;
    this.#deepest = 0;
    const bound = bind();
    const depth = this.#deepest + Number(isOfKind(bound));
    this.#deepest = Math.max(beside, depth);
    if (depth <= this.#most) return bound;
    const message = `More than ${this.#most} ${this.#kind} sub-queries stand inside each other.`;
    throw errorAt(span, 'LIMIT_EXCEEDED', message, { hint: 'Write some of them as joins.' });
  }
}
