// What the benchmark reads from /proc.
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const IDLE_SAMPLE_MILLIS = 250;
/** A tick is 10 ms of CPU time. An idle cluster still sends heartbeats. */
const IDLE_TICKS = 2;
const MAX_IDLE_SAMPLES = 80;

/** The command prefix that pins a process to the last `count` of this one's cores, before the `skipped` ones. */
export function pinnedTo(count: number, skipped = 0): string[] {
  const cores = statusField('self', 'Cpus_allowed_list')
    .split(',')
    .flatMap((span) => {
      const [first, last = first] = span.split('-').map(Number);
      return Array.from({ length: last - first + 1 }, (_, i) => first + i);
    });
  const needed = count + skipped;
  if (cores.length < needed) throw new Error(`This measurement needs ${needed} cores, and there are ${cores.length}.`);
  return ['taskset', '-c', cores.slice(-needed).slice(0, count).join(',')];
}

export function cpuSeconds(pid: number): number {
  return cpuTicks(pid) / 100;
}

/** Makes `peakMebibytes` start again from what is resident now. */
export function resetPeak(pid: number): void {
  writeFileSync(`/proc/${pid}/clear_refs`, '5');
}

/** The most resident memory that the process has had. */
export function peakMebibytes(pid: number): number {
  return Number.parseInt(statusField(pid, 'VmHWM'), 10) / 1024;
}

/** Waits until the process stops using the CPU: its compilers have then emptied their queues. */
export async function untilIdle(pid: number): Promise<void> {
  for (let sample = 0; sample < MAX_IDLE_SAMPLES; sample++) {
    const before = cpuTicks(pid);
    await sleep(IDLE_SAMPLE_MILLIS);
    if (cpuTicks(pid) - before <= IDLE_TICKS) return;
  }
  console.error(`Process ${pid} is still busy, which may slow the next measurement.`);
}

function cpuTicks(pid: number): number {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const [user, system] = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .slice(11, 13);
  return Number(user) + Number(system);
}

function statusField(pid: number | 'self', name: string): string {
  const value = new RegExp(`^${name}:\\s*(.+)`, 'm').exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
  if (value === undefined) throw new Error(`/proc/${pid}/status has no ${name}`);
  return value;
}
