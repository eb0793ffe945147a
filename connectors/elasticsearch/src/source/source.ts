import type { Filter, Scan, Source, TableContext } from '@millrace/core';
import { Cluster } from '../client/cluster.js';
import { endpointOf } from '../client/endpoint.js';
import { indexNameOf } from '../naming/index-name.js';
import { checkHoldsRows, type ElasticsearchOptions } from '../options.js';
import { hitDecoder, METADATA, type Selection } from './hit-decoder.js';
import { lookupCacheOf, openLookup } from './lookup.js';
import { queryOf } from './query.js';
import { Searcher, type Shard } from './searcher.js';

interface Wanted extends Selection {
  readonly filters: readonly Filter[];
  readonly limit: number;
}

export function elasticsearchSource(options: ElasticsearchOptions, table: TableContext): Source {
  const { columns } = table;
  const endpoint = endpointOf(options);
  const indices = indexNameOf(options.index, table).wildcard;
  const cache = lookupCacheOf(options);
  const format = options.format.decoding();
  checkHoldsRows(options.format, format.changelogMode);

  function sourceWith(wanted: Wanted): Source {
    const { projection, filters, limit } = wanted;
    const decode = hitDecoder(format, columns, wanted);
    const searcherOn = (cluster: Cluster, use: 'scan' | 'lookup'): Searcher =>
      new Searcher(cluster, {
        indices,
        policy: { maxRetries: options[`${use}.max-retries`], option: `${use}.max-retries` },
        pageSize: Math.min(options['scan.fetch-size'], use === 'scan' ? Math.max(limit, 1) : Number.POSITIVE_INFINITY),
        wantsSource: projection.length > 0,
      });

    const scan: Scan<Shard> = {
      bounded: true,
      async *splits({ signal }) {
        const cluster = new Cluster(endpoint, signal);
        const searcher = searcherOn(cluster, 'scan');
        yield* await searcher
          .refresh()
          .then(() => searcher.shards())
          .finally(cluster.close);
      },
      async *read(shard, _from, context) {
        const cluster = new Cluster(endpoint, context.signal);
        cluster.assumeReached();
        const searcher = searcherOn(cluster, 'scan');
        try {
          const filter: Filter = { kind: 'and', filters };
          const query = queryOf(filter, columns, await searcher.fieldTypes(filter, columns, shard));
          let count = 0;
          for await (const hits of searcher.scroll(shard, query)) {
            const rows = decode(hits, context);
            yield { rows };
            count += rows.length;
            if (count >= limit) return;
          }
        } finally {
          cluster.close();
        }
      },
    };

    return {
      scan,
      lookup: {
        cache,
        open(keyColumns, context) {
          const cluster = new Cluster(endpoint, context.signal);
          const searcher = searcherOn(cluster, 'lookup');
          const projected = projection.map((column) => columns[column]);
          return openLookup({ cluster, searcher, decode, columns: projected, keyColumns }, context);
        },
      },
      metadata: METADATA,
      withMetadata: (metadata) => sourceWith({ ...wanted, metadata }),
      withProjection: (kept) => sourceWith({ ...wanted, projection: kept.map((at) => projection[at]) }),
      withFilters: (all) => sourceWith({ ...wanted, filters: all }),
      withLimit: (rows) => sourceWith({ ...wanted, limit: rows }),
    };
  }

  return sourceWith({ projection: [...columns.keys()], metadata: [], filters: [], limit: Number.POSITIVE_INFINITY });
}
