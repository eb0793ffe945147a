import type { JobContext } from '@millrace/core';
import type { Environment } from '@millrace/functions';
import type { NodeOf, PhysicalNode, PhysicalPlan } from '@millrace/planner';
import { describeNode } from '../describe-node.js';
import type { OperatorContext, StatelessContext } from '../operator.js';
import { createOperator } from '../operators/create-operator.js';
import { createLocalAggregate, withPartials } from '../operators/mini-batch/local-aggregate.js';
import { openSink, SinkOperator, type WriterSetup } from '../operators/sink.js';
import { Exchange } from '../parallel/exchange.js';
import { compileRouter } from '../parallel/key-groups.js';
import type { Layout } from '../parallel/layout.js';
import type { Network } from '../parallel/network.js';
import { broadcastInputOf, keyTypesOf, partitioningOf } from '../parallel/partitioning.js';
import { broadcast, compileRouting } from '../parallel/routing.js';
import { askingAhead } from '../sources/asking-ahead.js';
import { createSource } from '../sources/create-source.js';
import { openScan, type SourceNode } from '../sources/open-source.js';
import type { Place } from '../sources/progress.js';
import type { SourceTask } from '../sources/source-task.js';
import type { WatermarkProgress } from '../sources/watermark-generator.js';
import type { StateBackend, StateOptions } from '../state/backend.js';
import { Expiry } from '../state/expiry.js';
import { OperatorState } from '../state/operator-state.js';
import { countIgnored, type Dropped, nothingDropped } from './dropped-input.js';
import { Outlet } from './outlet.js';
import type { JobResources } from './resources.js';
import { Vertex } from './vertex.js';

/** One thread's part of a job, as plain data. Maps are by the node's index in the plan. */
export interface GraphSetup {
  readonly plan: PhysicalPlan;
  readonly layout: Layout;
  readonly thread: number;
  readonly startTime: number;
  readonly state: StateOptions;
  readonly writers: ReadonlyMap<number, WriterSetup>;
  readonly sourceWatermarks: ReadonlyMap<number, WatermarkProgress | undefined>;
}

export interface GraphServices {
  readonly resources: JobResources;
  readonly backend: StateBackend;
  readonly network: Network;
  readonly signal: AbortSignal;
  deal(node: number): Promise<readonly Place[] | undefined>;
}

export function environmentOf(
  { runtimeMode, timeZone }: PhysicalPlan,
  { clock, userFunctions }: JobResources,
  startTime: number,
): Environment {
  return { runtimeMode, timeZone, clock, startTime, userFunctions, watermark: () => Number.NEGATIVE_INFINITY };
}

/** The nodes that one thread runs, compiled and connected. Maps are by the node's index in the plan. */
export class Graph {
  /** Each stands after its inputs. */
  readonly vertices: Vertex[] = [];
  readonly sources = new Map<number, SourceTask>();
  readonly operators = new Map<number, { readonly vertex: Vertex; readonly state: OperatorState }>();
  readonly sinks = new Map<number, { readonly vertex: Vertex; readonly operator: SinkOperator }>();
  readonly outlets: readonly Outlet[];
  readonly dropped: readonly Dropped[];
  readonly #setup: GraphSetup;
  readonly #services: GraphServices;
  readonly #environment: Environment;

  private constructor(setup: GraphSetup, services: GraphServices) {
    this.#setup = setup;
    this.#services = services;
    this.#environment = environmentOf(setup.plan, services.resources, setup.startTime);
    this.outlets = setup.plan.nodes.map(() => new Outlet(services.resources.batchSize));
    this.dropped = setup.plan.nodes.map(nothingDropped);
  }

  /** Nothing is opened yet. */
  static async build(setup: GraphSetup, services: GraphServices): Promise<Graph> {
    const graph = new Graph(setup, services);
    for (const [index, node] of setup.plan.nodes.entries()) await graph.#add(node, index);
    return graph;
  }

  #runsHere(node: number): boolean {
    return this.#setup.thread < this.#threadsOf(node);
  }

  #threadsOf(node: number): number {
    return this.#setup.layout.isSpread[node] ? this.#setup.layout.threads : 1;
  }

  async #add(node: PhysicalNode, index: number): Promise<void> {
    if (node.kind === 'dead-letters') return;
    if (node.kind === 'scan' || node.kind === 'values') {
      if (this.#runsHere(index)) await this.#addSource(node, index);
      return;
    }
    // Every thread makes every exchange, in one order, which is how they agree on their numbers.
    const outlets = node.inputs.map((_, position) => this.#outletInto(node, index, position));
    if (!this.#runsHere(index)) return;
    const vertex = new Vertex(outlets.length, this.outlets[index]);
    const state = new OperatorState(this.#services.backend, describeNode(this.#setup.plan, index));
    const context = this.#contextOf(node, index, vertex, state);
    if (node.kind === 'sink' || node.kind === 'collect') {
      const sink = await openSink(node, this.#services.resources);
      const operator = new SinkOperator(node, sink, this.#setup.writers.get(index) as WriterSetup, context);
      vertex.operator = operator;
      this.sinks.set(index, { vertex, operator });
    } else {
      const operator = createOperator(node, context);
      vertex.operator = context.expiry?.around(operator) ?? operator;
      this.operators.set(index, { vertex, state });
    }
    for (const [position, outlet] of outlets.entries()) {
      if (outlet !== undefined) outlet.connect(vertex, position);
      else for (const element of [Number.POSITIVE_INFINITY, 'end'] as const) vertex.receive(element, position);
    }
    this.vertices.push(vertex);
  }

  async #addSource(node: SourceNode, index: number): Promise<void> {
    const { resources, deal } = this.#services;
    const deadLetters = this.#setup.plan.nodes.findIndex(
      ({ kind, inputs }) => kind === 'dead-letters' && inputs[0] === index,
    );
    const scan = await openScan(node, this.#environment, resources);
    const dealHere = (): ReturnType<typeof deal> => deal(index);
    const wiring = {
      scan,
      out: this.outlets[index],
      deadLetters: this.outlets[deadLetters],
      batchSize: resources.batchSize,
      context: { clock: resources.clock, reportIgnored: this.#reporterOf(index) },
      deal: this.#setup.thread === 0 || scan.concurrentSplits ? dealHere : askingAhead(dealHere),
      restoredWatermark: this.#setup.sourceWatermarks.get(index),
    };
    this.sources.set(index, createSource(node, wiring, this.#environment));
  }

  /** Where one input of a node gets its rows on this thread. Undefined where none come. */
  #outletInto(node: PhysicalNode, index: number, position: number): Outlet | undefined {
    const { plan, thread } = this.#setup;
    const input = node.inputs[position];
    const [senders, receivers] = [this.#threadsOf(input), this.#threadsOf(index)];
    const columns = partitioningOf(node, position);
    if (!this.#crossesThreads(node, index, position)) return this.#runsHere(input) ? this.outlets[input] : undefined;
    const isLocalFirst = this.#hasLocalPhase(node, index);
    const sender = isLocalFirst && this.#runsHere(input) ? this.#addLocalPhase(node) : this.outlets[input];
    const fields = isLocalFirst ? withPartials(plan.nodes[input].fields) : plan.nodes[input].fields;
    const routing =
      receivers === 1 || columns === undefined
        ? broadcast(receivers)
        : compileRouting(compileRouter(keyTypesOf(plan, node), columns, receivers), receivers);
    const exchange = new Exchange(
      { fields, thread, senders, receivers, routing, batchSize: this.#services.resources.batchSize },
      this.#services.network,
    );
    sender.connect(exchange, 0);
    this.vertices.push(exchange.vertex);
    return exchange.vertex.out;
  }

  #crossesThreads(node: PhysicalNode, index: number, position: number): boolean {
    if (this.#threadsOf(index) === 1) return this.#threadsOf(node.inputs[position]) > 1;
    return partitioningOf(node, position) !== undefined || position === broadcastInputOf(node);
  }

  #hasLocalPhase(node: PhysicalNode, index: number): node is NodeOf<'group-aggregate'> & { twoPhase: true } {
    return node.kind === 'group-aggregate' && node.twoPhase === true && this.#crossesThreads(node, index, 0);
  }

  #addLocalPhase(node: NodeOf<'group-aggregate'>): Outlet {
    const vertex = new Vertex(1, new Outlet(this.#services.resources.batchSize));
    vertex.operator = createLocalAggregate(node, this.#statelessContextOf(node, vertex));
    this.outlets[node.inputs[0]].connect(vertex, 0);
    this.vertices.push(vertex);
    return vertex.out;
  }

  #statelessContextOf(node: PhysicalNode, vertex: Vertex): StatelessContext {
    return {
      out: vertex.out,
      inputs: node.inputs.map((input) => this.#setup.plan.nodes[input]),
      environment: { ...this.#environment, watermark: () => vertex.watermark },
      flushAfter: (delay = Number.POSITIVE_INFINITY) => {
        vertex.flushTime = this.#environment.clock.now() + delay;
      },
    };
  }

  #reporterOf(node: number): JobContext['reportIgnored'] {
    return (what, describe) => countIgnored(this.dropped[node], what, describe);
  }

  #contextOf(node: PhysicalNode, index: number, vertex: Vertex, state: OperatorState): OperatorContext {
    const { resources, signal } = this.#services;
    const expiry = node.state?.some(({ ttl }) => ttl > 0) ? new Expiry(node.state, resources.clock) : undefined;
    if (expiry !== undefined) vertex.processingTimers.push(expiry);
    return {
      ...this.#statelessContextOf(node, vertex),
      expiry,
      takesPartials: this.#hasLocalPhase(node, index),
      resources,
      signal,
      reportIgnored: this.#reporterOf(index),
      state: (name, keyTypes) => state.addState(name, keyTypes),
      timers(name, domain) {
        const timers = state.addTimers(name);
        if (domain === 'processing') vertex.processingTimers.push(timers);
        return timers;
      },
      sorter: (compare) => state.addSorter(compare),
      countLateRow: () => void this.dropped[index].lateRows++,
      finish: () => vertex.finish(),
    };
  }
}
