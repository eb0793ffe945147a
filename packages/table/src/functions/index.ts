export { AggregateFunction, TableAggregateFunction } from './aggregate-functions.js';
export { AsyncScalarFunction, ScalarFunction } from './scalar-functions.js';
export { AsyncTableFunction, TableFunction } from './table-functions.js';
export type { Collector, FunctionContext, RetractableCollector } from './user-defined-function.js';
export type { TemporalTableFunction } from './user-function.js';
