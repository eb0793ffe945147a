export type * from './ast/index.js';
export type { SqlDialect } from './dialect.js';
export { formatExpression, formatQuery } from './format/expression.js';
export { formatStatement } from './format/statement.js';
export { quoteIdentifier, quoteString } from './format/text.js';
export { parseDataType, parseExpression, parseQuery, parseStatement, parseStatementAt } from './parse.js';
export { isCompleteStatement, splitScript } from './script.js';
export { type Node, transform, visit } from './tree.js';
export { NILADIC_FUNCTIONS } from './words.js';
