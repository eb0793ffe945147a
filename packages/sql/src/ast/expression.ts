import type { LogicalType } from '@millrace/core';
import type { Span } from '@millrace/core/internal';
import type { Query } from './query.js';

/** What is built in code has no span. The parser leaves out every optional property that does not apply. */
export interface Located {
  readonly span?: Span | undefined;
}

/** A name as written, without its backticks. */
export interface Identifier extends Located {
  readonly name: string;
}

/** A dotted name, never empty. */
export type Path = readonly Identifier[];

export type Expression =
  | Literal
  | NameExpression
  | FieldExpression
  | StarExpression
  | CastExpression
  | CaseExpression
  | InListExpression
  | SubqueryExpression
  | CallExpression
  | KeywordExpression
  | OperatorExpression;

export type Literal =
  NumberLiteral | StringLiteral | BooleanLiteral | NullLiteral | BinaryLiteral | DateTimeLiteral | IntervalLiteral;

export interface NumberLiteral extends Located {
  readonly kind: 'number';
  /** As written, with its minus sign: `-1`, `.5`, `1.`, `2E-3`. */
  readonly text: string;
}

export interface StringLiteral extends Located {
  readonly kind: 'string';
  readonly value: string;
}

export interface BooleanLiteral extends Located {
  readonly kind: 'boolean';
  /** Null is the literal UNKNOWN. */
  readonly value: boolean | null;
}

export interface NullLiteral extends Located {
  readonly kind: 'null';
}

export interface BinaryLiteral extends Located {
  readonly kind: 'binary';
  /** An even number of lower-case hexadecimal digits. */
  readonly hex: string;
}

export interface DateTimeLiteral extends Located {
  readonly kind: 'datetime';
  /** TIMESTAMP_LTZ is `TIMESTAMP WITH LOCAL TIME ZONE '…'`. */
  readonly type: 'DATE' | 'TIME' | 'TIMESTAMP' | 'TIMESTAMP_LTZ';
  /** What stands between the quotes, unchecked. */
  readonly text: string;
}

export type IntervalUnit = 'YEAR' | 'QUARTER' | 'MONTH' | 'WEEK' | 'DAY' | 'HOUR' | 'MINUTE' | 'SECOND';

/** `INTERVAL -'1 2:03:04.5' DAY(3) TO SECOND(1)` */
export interface IntervalLiteral extends Located {
  readonly kind: 'interval';
  /** What stands between the quotes, unchecked. It may have a sign of its own. */
  readonly text: string;
  /** A minus stands between INTERVAL and the quotes. */
  readonly negative: boolean;
  readonly unit: IntervalUnit;
  readonly toUnit?: IntervalUnit | undefined;
  readonly precision?: number | undefined;
  readonly fractionalPrecision?: number | undefined;
}

/** `a` or `a.b.c`: a column, perhaps after its table's name, perhaps followed by its fields. */
export interface NameExpression extends Located {
  readonly kind: 'name';
  readonly path: Path;
  /** It has no backticks. Recorded only where they change its meaning, which is for PI. */
  readonly unquoted?: boolean | undefined;
}

/** A field of something other than a name: `f(x).b`, `a[1].b`, `(a).b`. */
export interface FieldExpression extends Located {
  readonly kind: 'field';
  readonly operand: Expression;
  readonly field: Identifier;
}

/** `*`, with an empty qualifier, or `t.*`. */
export interface StarExpression extends Located {
  readonly kind: 'star';
  readonly qualifier: readonly Identifier[];
}

export interface CastExpression extends Located {
  readonly kind: 'cast';
  readonly operand: Expression;
  readonly type: LogicalType;
  /** TRY_CAST. */
  readonly safe: boolean;
}

export interface CaseExpression extends Located {
  readonly kind: 'case';
  readonly operand?: Expression | undefined;
  readonly branches: readonly CaseBranch[];
  readonly otherwise?: Expression | undefined;
}

export interface CaseBranch {
  /** One condition; or, where the CASE has an operand, one or more values: `WHEN 1, 2 THEN`. */
  readonly when: readonly Expression[];
  readonly result: Expression;
}

/** NOT IN is NOT over this. */
export interface InListExpression extends Located {
  readonly kind: 'in-list';
  readonly operand: Expression;
  readonly list: readonly Expression[];
}

export type SubqueryExpression = ScalarSubquery | ExistsSubquery | InSubquery | QuantifiedSubquery;

export interface ScalarSubquery extends Located {
  readonly kind: 'scalar-query';
  readonly query: Query;
}

export interface ExistsSubquery extends Located {
  readonly kind: 'exists';
  readonly query: Query;
}

/** NOT IN is NOT over this. */
export interface InSubquery extends Located {
  readonly kind: 'in-query';
  readonly operand: Expression;
  readonly query: Query;
}

/** `a > ALL (SELECT …)`. ANY is SOME. Over a list of values, the query is a VALUES. */
export interface QuantifiedSubquery extends Located {
  readonly kind: 'quantified';
  readonly operand: Expression;
  readonly operator: ComparisonOperator;
  readonly quantifier: 'SOME' | 'ALL';
  readonly query: Query;
}

/**
 * A function call. Special syntax arrives as plain arguments, with Flink's defaults filled in and the function's
 * name in upper case. Below, upper case stands for a keyword node, and `type` for `CAST(NULL AS type)`:
 *
 * - EXTRACT(UNIT, x); FLOOR, CEIL and CEILING(x, UNIT); TIMESTAMPADD and TIMESTAMPDIFF(UNIT, a, b)
 * - TRIM(BOTH|LEADING|TRAILING, characters, text)
 * - POSITION(needle, text[, from]); SUBSTRING(text, from[, for]); OVERLAY(text, placing, from[, for])
 * - JSON_EXISTS(json, path, TRUE|FALSE|UNKNOWN|ERROR)
 * - JSON_VALUE(json, path, type, NULL|ERROR|DEFAULT, default on empty, NULL|ERROR|DEFAULT, default on error)
 * - JSON_QUERY(json, path, type, WITHOUT|CONDITIONAL|UNCONDITIONAL, on empty, on error), where the last two are
 *   NULL|ERROR|EMPTY ARRAY|EMPTY OBJECT
 * - JSON_OBJECT and JSON_OBJECTAGG(NULL|ABSENT, key, value, …); JSON_ARRAY and JSON_ARRAYAGG(NULL|ABSENT, value, …)
 * - DATETIME_DIFFERENCE(DAY|MONTH, a, b), for `(a - b) DAY TO SECOND` and the like
 * - CURRENT_DATE, CURRENT_TIME, CURRENT_TIMESTAMP, LOCALTIME and LOCALTIMESTAMP, with no arguments
 *
 * In MATCH_RECOGNIZE, `FINAL x` and `RUNNING x` are calls of FINAL and RUNNING.
 */
export interface CallExpression extends Located {
  readonly kind: 'call';
  readonly name: Path;
  readonly args: readonly Expression[];
  /** For `f(a => 1, b => 2)`: the name of each of `args`. Either all have a name or none has. */
  readonly argNames?: readonly Identifier[] | undefined;
  readonly distinct?: boolean | undefined;
  /** `COUNT(*)`, which has no `args`. */
  readonly star?: boolean | undefined;
  readonly nullTreatment?: 'IGNORE' | 'RESPECT' | undefined;
  readonly withinGroup?: readonly OrderItem[] | undefined;
  readonly filter?: Expression | undefined;
  /** `OVER w` is a window that has only a `base`. */
  readonly over?: WindowSpec | undefined;
}

/** An argument that is a word of the syntax, in upper case. `DEFAULT` also stands for an argument left out. */
export interface KeywordExpression extends Located {
  readonly kind: 'keyword';
  readonly word: string;
}

export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=';

export type Operator =
  | ComparisonOperator
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '||'
  | 'NEGATE'
  /** Two or more operands. */
  | 'AND'
  | 'OR'
  | 'NOT'
  | 'IS NULL'
  | 'IS NOT NULL'
  | 'IS TRUE'
  | 'IS NOT TRUE'
  | 'IS FALSE'
  | 'IS NOT FALSE'
  | 'IS DISTINCT FROM'
  | 'IS NOT DISTINCT FROM'
  /** Value, low, high. */
  | 'BETWEEN'
  | 'BETWEEN SYMMETRIC'
  /** Value, pattern, and perhaps the escape. */
  | 'LIKE'
  | 'SIMILAR TO'
  /** Start and end of one period, then of the other. */
  | 'OVERLAPS'
  /** Value, and the keyword VALUE, OBJECT, ARRAY or SCALAR. */
  | 'IS JSON'
  | 'ITEM'
  | 'ARRAY'
  | 'MAP'
  | 'ROW';

export interface OperatorExpression extends Located {
  readonly kind: 'operator';
  readonly operator: Operator;
  readonly operands: readonly Expression[];
}

export interface OrderItem extends Located {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nulls?: 'FIRST' | 'LAST' | undefined;
}

export interface WindowSpec extends Located {
  /** A window of the WINDOW clause that this one extends. */
  readonly base?: Identifier | undefined;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly OrderItem[];
  readonly frame?: WindowFrame | undefined;
}

/** `ROWS 2 PRECEDING` ends at the current row. */
export interface WindowFrame extends Located {
  readonly unit: 'ROWS' | 'RANGE';
  readonly start: FrameBound;
  readonly end: FrameBound;
}

export type FrameBound = Located &
  (
    | { readonly kind: 'unbounded-preceding' | 'current-row' | 'unbounded-following' }
    | { readonly kind: 'preceding' | 'following'; readonly offset: Expression }
  );
