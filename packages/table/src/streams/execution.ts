import { systemClock } from '@millrace/core';
import { invalid } from '../api/arguments.js';
import { request } from '../api/turns.js';
import { type Abortable, isCancellation, onAbort } from '../results/abort.js';
import type { JobClient, JobStatus } from '../results/job-client.js';
import { newJobId } from '../results/job-handle.js';
import { warnUnlessAwaited } from '../results/warnings.js';
import { interruptibly } from '../session/interruption.js';
import type { Session } from '../session/session.js';
import { Settings } from '../settings/settings.js';
import { Flow } from './flow.js';
import { rootOf, type StreamNode } from './nodes.js';
import { elementsOf, type Output } from './outputs.js';

export interface JobExecutionResult {
  getJobID(): string;
  /** In milliseconds. */
  getNetRuntime(): number;
}

export interface StreamJobClient extends Pick<JobClient, 'getJobID' | 'getJobStatus' | 'cancel'> {
  /** Settles as the job ends. */
  getJobExecutionResult(): Promise<JobExecutionResult>;
}

/** What a StreamExecutionEnvironment and its streams share. */
export class Execution {
  readonly settings = new Settings({});
  readonly sessions: Session[] = [];
  #outputs: { readonly node: StreamNode; readonly output: Output }[] = [];

  set(key: string, value: unknown): void {
    for (const { settings } of [this, ...this.sessions]) settings.set(key, value);
  }

  addOutput(node: StreamNode, output: Output): void {
    this.#outputs.push({ node, output });
  }

  /** Runs the outputs that were added since the last call. Resolves once they have started. */
  async start(name: string | undefined, { signal }: Abortable): Promise<StreamJobClient> {
    const outputs = this.#outputs;
    this.#outputs = [];
    if (outputs.length === 0) {
      throw invalid(
        'There is nothing to execute.',
        'Give a stream print(), addSink() or sinkTo(). An INSERT and Table.execute() run by themselves.',
      );
    }
    const flow = this.#newFlow(outputs[0].node, false, name);
    const channels = outputs.map(({ node }) => flow.tap(node));
    const forget = onAbort(signal, (error) => void flow.cancel(error));
    const startTime = performance.now();
    await this.#start(flow).catch((error: unknown) => {
      forget();
      throw error;
    });

    let failure: { readonly error: unknown } | undefined;
    const running = outputs.map(({ output }, i) =>
      output(channels[i], flow.signal).then(
        () => channels[i].close(),
        (error: unknown) => {
          failure ??= { error };
          return flow.cancel(error);
        },
      ),
    );
    const id = flow.jobs[0]?.id ?? newJobId();
    let status: JobStatus = 'RUNNING';
    const done = Promise.all(running).then(async (): Promise<JobExecutionResult> => {
      await flow.cancel();
      forget();
      const runtime = Math.round(performance.now() - startTime);
      status = failure === undefined ? 'FINISHED' : isCancellation(failure.error) ? 'CANCELED' : 'FAILED';
      if (failure !== undefined) throw failure.error;
      return { getJobID: () => id, getNetRuntime: () => runtime };
    });
    return {
      getJobID: () => id,
      getJobStatus: async () => status,
      async cancel() {
        await Promise.all([flow.cancel(), done.catch(() => {})]);
      },
      getJobExecutionResult: warnUnlessAwaited(done),
    };
  }

  /** Runs one stream for a reader, from the first `next` on. */
  collect(node: StreamNode, { signal }: Abortable): AsyncIterableIterator<unknown> {
    const flow = this.#newFlow(node, true);
    const channel = flow.tap(node);
    const elements = elementsOf(channel);
    let starting: Promise<unknown> | undefined;
    let forget = (): void => {};
    const finish = async (): Promise<IteratorReturnResult<undefined>> => {
      forget();
      channel.close();
      await flow.cancel();
      return { done: true, value: undefined };
    };
    const onNext = (next: IteratorResult<unknown>): IteratorResult<unknown> | Promise<IteratorResult<unknown>> =>
      next.done ? finish() : next;
    const onError = (error: unknown): Promise<never> => finish().then(() => Promise.reject(error));
    // Not a generator, whose `return` would wait behind a `next` that a silent source never answers.
    return {
      next: () => {
        if (starting === undefined && !channel.isClosed) {
          forget = onAbort(signal, (error) => void flow.cancel(error));
          starting = this.#start(flow).catch((error: unknown) => flow.cancel(error));
        }
        return elements.next().then(onNext, onError);
      },
      return: finish,
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  #newFlow(node: StreamNode, isQuery: boolean, name?: string): Flow {
    const root = rootOf(node);
    const session = root.kind === 'query' ? root.session : this.sessions.at(0);
    return new Flow({ settings: (session ?? this).settings, clock: session?.clock ?? systemClock, isQuery, name });
  }

  /** After the calls that were made before, whose failure it has if nobody has heard of that. */
  async #start(flow: Flow): Promise<void> {
    const turns = this.sessions.map((session) =>
      interruptibly(
        session,
        flow,
        request(session, async () => {}),
      ),
    );
    await Promise.all(turns).catch((error: unknown) => Promise.reject(flow.signal.reason ?? error));
    await flow.start();
  }
}
