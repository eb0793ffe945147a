/** @internal The whole package serves Millrace's own engine. Applications use `@millrace/table`. */
export * from './aggregate/compile-aggregates.js';
export * from './call.js';
export * from './cast/cast-to.js';
export * from './compiler.js';
export type * from './definition.js';
export * from './expression.js';
export * from './registry.js';
export * from './resolve.js';
export * from './signature.js';
export { dateTimeLiteral, intervalLiteral } from './temporal/literals.js';
export { formatInterval, parseDate, parseTime, parseTimestamp } from './temporal/text.js';
export * from './types/coercion.js';
export * from './types/value-operations.js';
export type * from './user-code.js';
