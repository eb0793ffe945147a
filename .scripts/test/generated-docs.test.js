import { expect, it } from 'vitest';
import { runScript } from './helpers.js';

it.each(['function-docs.js', 'nexmark-chart.js', 'option-docs.js', 'setting-docs.js'])(
  'what %s writes is up to date',
  (name) => {
    const { status, stderr } = runScript(name, '--check');
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  },
);
