import { Types } from '@millrace/core';
import type { QueryOutcome } from '@millrace/table/internal';
import { durationText } from '../../output/words.js';
import type { Key, Keyboard } from '../../terminal/keyboard.js';
import type { Screen } from '../../terminal/screen.js';
import { paletteOf } from '../../terminal/style.js';
import { Grid } from './grid.js';
import { CurrentRows, RowLog } from './kept-rows.js';
import { Pager } from './pager.js';

const REFRESH_MILLIS = 250;

export interface ViewRequest {
  readonly mode: 'table' | 'changelog';
  readonly maxRows: number;
  readonly screen: Screen;
  readonly keyboard: Keyboard;
  /** Cancels the query and closes the view. */
  readonly signal: AbortSignal;
}

/**
 * Shows a query on the full screen, until the user leaves or the whole result fits on a page. That page is then printed.
 * Leaving cancels the query.
 */
export async function showLive(outcome: QueryOutcome, request: ViewRequest): Promise<void> {
  const { mode, maxRows, screen, keyboard, signal } = request;
  const { job, maxColumnWidth } = outcome;
  const hasKinds = mode === 'changelog';
  const isUpdated = !hasKinds && (await outcome.mayUpdate());
  const rows = isUpdated ? new CurrentRows(maxRows) : new RowLog(maxRows, hasKinds);
  const fields = [...(hasKinds ? [{ name: 'op', type: Types.STRING }] : []), ...outcome.fields];
  const palette = paletteOf(screen.stream);
  const grid = new Grid(fields, { timeZone: job.plan.timeZone, maxColumnWidth, hasKinds, palette });
  const pager = new Pager(screen, rows, grid, !isUpdated);

  const startedAt = performance.now();
  let isFinished = false;
  let leave = (): void => {};
  const left = new Promise<void>((resolve) => {
    leave = resolve;
  });
  const onKey = (key: Key): boolean => {
    if (key.name === 'ctrl-c') return false;
    if (pager.press(key)) draw();
    else leave();
    return true;
  };
  // Keys are the editor's until the view opens, which for a quick query it never does.
  let releaseKeys: (() => void) | undefined;
  const draw = (): void => {
    releaseKeys ??= keyboard.intercept(onKey);
    const running = `${job.status === 'RESTARTING' ? 'Restarting' : 'Running'} · ${durationText(performance.now() - startedAt)}`;
    screen.showFullScreen(pager.fullScreen(isFinished ? 'Finished' : running));
  };
  const read = async (): Promise<void> => {
    for await (const batch of outcome.batches()) rows.add(batch);
    if (job.status === 'CANCELED') return;
    isFinished = true;
    pager.finish();
    if (!pager.showsAll) await left;
  };

  const timer = setInterval(draw, REFRESH_MILLIS);
  signal.addEventListener('abort', leave);
  if (signal.aborted) leave();
  const reading = read();
  let hasFailed = true;
  try {
    await Promise.race([reading, left]);
    hasFailed = false;
  } finally {
    clearInterval(timer);
    releaseKeys?.();
    screen.leaveFullScreen();
    if (!hasFailed || rows.size > 0) screen.stream.write(`${pager.lastPage().join('\n')}\n`);
  }
  if (!isFinished) await job.cancel();
  await reading;
}
