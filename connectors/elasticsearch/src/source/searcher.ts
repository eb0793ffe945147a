import { type Field, type Filter, quote, type Split } from '@millrace/core';
import { Cluster } from '../client/cluster.js';
import { Failure } from '../client/failures.js';
import { jsonBody, parseJson } from '../client/json.js';
import type { Retries, RetryPolicy } from '../client/retries.js';
import { NumberSet } from './number-set.js';
import { type Hit, type Page, readPage } from './page.js';
import { columnsIn, type FieldTypes, type Query } from './query.js';

export interface Shard extends Split {
  readonly index: string;
  readonly shard: number;
  /** The aliases through which the table sees the index. They may filter it, and be all that the user may read. */
  readonly aliases: readonly string[];
}

export interface SearchSetup {
  /** The table's indices, as the server takes them: with commas and wildcards. */
  readonly indices: string;
  readonly policy: RetryPolicy;
  readonly pageSize: number;
  readonly wantsSource: boolean;
}

interface ShardList {
  readonly indices: Record<string, { aliases?: string[] } | undefined>;
  readonly shards: readonly (readonly { index: string; shard: number }[])[];
}

type Capabilities = Record<string, Record<string, { searchable?: boolean }>>;

/** A scroll that expires while the job is held back is opened again. */
const KEEP_ALIVE = '2m';
const RELEASE_TIMEOUT = 1000;

/** The requests that read a table. */
export class Searcher {
  readonly #cluster: Cluster;
  readonly #setup: SearchSetup;

  constructor(cluster: Cluster, setup: SearchSetup) {
    this.#cluster = cluster;
    this.#setup = setup;
  }

  /** Makes what has been written visible, if the user may. */
  async refresh(): Promise<void> {
    const path = pathOf(this.#setup.indices, '_refresh');
    const unlessForbidden = (error: unknown): void => {
      if (!(error instanceof Failure) || error.status !== 403) throw error;
    };
    await this.#retries().run(() =>
      this.#cluster.call({ method: 'POST', path, read: parseJson }).catch(unlessForbidden),
    );
  }

  shards(): Promise<Shard[]> {
    const read = (body: Buffer): Shard[] | undefined => {
      const { indices, shards } = parseJson<ShardList>(body) ?? {};
      if (!Array.isArray(shards)) return undefined;
      if (shards.some((copies) => copies.length === 0)) throw new Failure('a shard has no copy', { isTransient: true });
      return shards
        .map(([{ index, shard }]) => ({
          id: `${index}/${shard}`,
          index,
          shard,
          aliases: indices?.[index]?.aliases ?? [],
        }))
        .sort((a, b) => (a.index === b.index ? a.shard - b.shard : a.index < b.index ? -1 : 1));
    };
    const path = pathOf(this.#setup.indices, '_search_shards?ignore_unavailable=false');
    return this.#retries().run(() => this.#cluster.call({ method: 'GET', path, read }));
  }

  /** The types of the fields that a filter is on, in one index or in all of the table's. */
  async fieldTypes(filter: Filter, columns: readonly Field[], shard?: Shard): Promise<FieldTypes> {
    const names = [...new Set(columnsIn(filter))].map((column) => encodeURIComponent(`${columns[column].name}*`));
    if (names.length === 0) return new Map();
    const path = pathOf(shard ? targetOf(shard) : this.#setup.indices, `_field_caps?fields=${names.join(',')}`);
    const read = (body: Buffer): Capabilities | undefined => parseJson<{ fields: Capabilities }>(body)?.fields;
    const fields = await this.#retries().run(() => this.#cluster.call({ method: 'GET', path, read }));
    return new Map(
      Object.entries(fields).flatMap(([name, byType]) => {
        const [[type, { searchable }], ...others] = Object.entries(byType);
        return searchable && others.length === 0 ? [[name, type]] : [];
      }),
    );
  }

  /** Everything that matches. */
  async *search(query: Query | undefined): AsyncIterable<readonly Hit[]> {
    const { indices, pageSize, wantsSource } = this.#setup;
    if (query !== undefined) {
      const path = pathOf(indices, '_search?allow_partial_search_results=false');
      const body = jsonBody({ query, size: pageSize, sort: '_doc', _source: wantsSource, track_total_hits: false });
      const { hits } = await this.#retries().run(() =>
        this.#cluster.call({ method: 'POST', path, body, read: readPage }),
      );
      if (hits.length < pageSize) return yield hits;
    }
    for (const shard of await this.shards()) yield* this.scroll(shard, query);
  }

  /**
   * What matches in one shard, as it stood at the first request. That scroll goes in the order of storage, which alone
   * takes linear time. If it is lost, the next ones go by sequence numbers, which outlive a scroll and a server.
   */
  async *scroll(shard: Shard, query: Query | undefined): AsyncIterable<readonly Hit[]> {
    const retries = this.#retries();
    const given = new NumberSet();
    let scrollId: string | undefined;
    let after: number | undefined;
    const next = async (): Promise<Page> => {
      const open = scrollId;
      scrollId = undefined;
      if (open === undefined) return this.#openScroll(shard, query, after);
      const body = jsonBody({ scroll: KEEP_ALIVE, scroll_id: open });
      try {
        // A scroll moves on even if its answer is lost, so it is never asked twice for the same page.
        return await this.#cluster.call({ method: 'POST', path: '_search/scroll', body, read: readPage }, false);
      } catch (error) {
        await this.#release(open);
        if (!(error instanceof Failure)) throw error;
        after ??= -1;
        return this.#openScroll(shard, query, after);
      }
    };
    try {
      for (let isFull = true; isFull; ) {
        const page = await retries.run(next);
        scrollId = page.scrollId;
        if (after !== undefined) after = page.hits.at(-1)?.sequence ?? after;
        isFull = page.hits.length >= this.#setup.pageSize;
        const hits = page.hits.filter(({ sequence }) => given.add(sequence) || after === undefined);
        if (hits.length > 0) yield hits;
      }
    } finally {
      if (scrollId !== undefined) await this.#release(scrollId);
    }
  }

  #openScroll(shard: Shard, query: Query | undefined, after: number | undefined): Promise<Page> {
    const { pageSize: size, wantsSource } = this.#setup;
    const filter = [
      ...(shard.aliases.length === 0 ? [] : [{ term: { _index: shard.index } }]),
      ...(after === undefined ? [] : [{ range: { _seq_no: { gt: after } } }]),
      ...(query === undefined ? [] : [query]),
    ];
    const parameters = `scroll=${KEEP_ALIVE}&preference=_shards:${shard.shard}&allow_partial_search_results=false`;
    const sort = after === undefined ? '_doc' : '_seq_no';
    return this.#cluster.call({
      method: 'POST',
      path: pathOf(targetOf(shard), `_search?${parameters}`),
      body: jsonBody({ query: { bool: { filter } }, size, sort, seq_no_primary_term: true, _source: wantsSource }),
      read: readPage,
    });
  }

  /** A server has room for few scrolls. This has connections of its own, since the job's may be closed by now. */
  async #release(scrollId: string): Promise<void> {
    const cluster = new Cluster(this.#cluster.endpoint, AbortSignal.timeout(RELEASE_TIMEOUT));
    const body = jsonBody({ scroll_id: scrollId });
    await cluster.call({ method: 'DELETE', path: '_search/scroll', body, read: () => true }).catch(() => {});
    cluster.close();
  }

  #retries(): Retries {
    return this.#cluster.retries(this.#setup.policy, `read index ${quote(this.#setup.indices)}`);
  }
}

function targetOf({ index, aliases }: Shard): string {
  return aliases.length === 0 ? index : aliases.join(',');
}

function pathOf(indices: string, action: string): string {
  return `${encodeURIComponent(indices)}/${action}`;
}
