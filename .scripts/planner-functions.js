// For docs/functions.md: the functions that the planner binds itself, and that are therefore not in the registry.

const BY_CATEGORY = {
  comparison: {
    'EXISTS (query)': 'Whether the query gives a row.',
    'value [NOT] IN (query)': 'Whether the query gives the value; NULL if it does not, but gives a NULL.',
  },
  temporal: {
    'SOURCE_WATERMARK()': "In `WATERMARK FOR`, the source's own watermarks.",
  },
  grouping: {
    'GROUPING(key, ...)': "A bit for each key, the first highest, which is 1 if the row's grouping set leaves it out.",
    'GROUPING_ID(key, ...)': 'The same as `GROUPING`.',
    'GROUP_ID()': 'Numbers the repeats of one grouping set, from 0.',
  },
  over: {
    'ROW_NUMBER()': 'The position of the row in its partition, from 1.',
    'RANK()': 'The position of the first row that ties with this one.',
    'DENSE_RANK()': 'The rank, without gaps after ties.',
    'PERCENT_RANK()': '(rank - 1) / (rows in the partition - 1), or 0 for the only row.',
    'CUME_DIST()': "The share of the partition's rows that come before this one or tie with it.",
    'NTILE(buckets)': 'The bucket of the row, from 1, when the partition is cut into that many of nearly equal size.',
    'LAG(value [, offset [, default]])': 'The value that many rows earlier, 1 unless given; else the default or NULL.',
    'LEAD(value [, offset [, default]])': 'The value that many rows later, 1 unless given; else the default or NULL.',
  },
  'group window': {
    'TUMBLE(time, size)': 'Groups rows by windows of one size that do not overlap.',
    'HOP(time, slide, size)': 'Groups rows by windows of one size, of which one starts at every slide.',
    'SESSION(time, gap)': 'Groups rows until there is a gap with none.',
    'TUMBLE_START(...), HOP_START(...), SESSION_START(...)': 'The start of the window, which is inside it.',
    'TUMBLE_END(...), HOP_END(...), SESSION_END(...)': 'The end of the window, which is outside it.',
    'TUMBLE_ROWTIME(...), HOP_ROWTIME(...), SESSION_ROWTIME(...)': "The window's last millisecond, as event time.",
    'TUMBLE_PROCTIME(...), HOP_PROCTIME(...), SESSION_PROCTIME(...)': 'The processing time, for later windows.',
  },
  match: {
    'FIRST(variable.column [, offset])': "The value in the variable's first row, or that many of its rows later.",
    'LAST(variable.column [, offset])': "The value in the variable's last row, or that many of its rows earlier.",
    'MATCH_ROWTIME()': "The event time of the match's last row.",
    'MATCH_PROCTIME()': 'The processing time, for later windows.',
  },
  table: {
    'TUMBLE(TABLE t, DESCRIPTOR(time), size [, offset])':
      'Adds `window_start`, `window_end` and `window_time`, for windows that do not overlap.',
    'HOP(TABLE t, DESCRIPTOR(time), slide, size [, offset])': 'The same, with a row for each window that holds it.',
    'CUMULATE(TABLE t, DESCRIPTOR(time), step, size [, offset])':
      'The same, for windows that share a start and grow by steps.',
    'SESSION(TABLE t [PARTITION BY key], DESCRIPTOR(time), gap)': 'The same, for windows that end after a gap.',
  },
  session: {
    'CURRENT_DATABASE()': 'The name of the current database.',
  },
};

export const PLANNER_FUNCTIONS = Object.entries(BY_CATEGORY).flatMap(([category, functions]) =>
  Object.entries(functions).map(([syntax, description]) => ({ category, syntax, description })),
);
