import { describeError, Failure, isTransient, type ServerError } from '../client/failures.js';
import { parseJson } from '../client/json.js';

export interface Hit {
  readonly _index: string;
  readonly _id: string;
  /** Numbers the writes of a shard. Only scrolls ask for it. */
  readonly sequence: number;
  /** The bytes as they were stored. */
  readonly source: Uint8Array | undefined;
}

export interface Page {
  readonly hits: readonly Hit[];
  readonly scrollId: string | undefined;
}

interface SearchReply {
  readonly _scroll_id: string;
  readonly timed_out: boolean;
  readonly _shards: { total: number; successful: number; failures?: readonly { reason?: ServerError }[] };
  readonly hits: { hits?: readonly { _index: string; _id: string; _seq_no: number; _source?: number }[] };
}

/** Reads the answer to a search. One that lacks a part is a failure, though its status says otherwise. */
export function readPage(body: Buffer): Page | undefined {
  const { envelope, sources } = cutOutSources(body);
  const reply = parseJson<SearchReply>(envelope);
  if (reply?._shards === undefined || !Array.isArray(reply.hits?.hits)) return undefined;
  if (reply.timed_out || reply._shards.successful < reply._shards.total) {
    const cause = reply._shards.failures?.[0]?.reason;
    throw new Failure(`Elasticsearch gave only a part of the result, with status ${describeError(200, cause)}`, {
      isTransient: cause === undefined || isTransient(200, cause) || /rejected|no_shard/.test(cause.type ?? ''),
    });
  }
  const hits = reply.hits.hits.map(({ _index, _id, _seq_no, _source }) => ({
    _index,
    _id,
    sequence: _seq_no,
    source: sources[_source],
  }));
  return { hits, scrollId: reply._scroll_id };
}

const [QUOTE, BACKSLASH, OPEN, CLOSE] = Buffer.from('"\\{}');
const SOURCE_KEY = '"_source":';

/** JSON.parse would round the documents' numbers, so each `_source` is replaced by its place in `sources`. */
function cutOutSources(body: Buffer): { envelope: string; sources: Buffer[] } {
  const sources: Buffer[] = [];
  let envelope = '';
  let at = 0;
  // No string holds the key, since a quote in one is escaped.
  for (let key = body.indexOf(SOURCE_KEY); key >= 0; key = body.indexOf(SOURCE_KEY, at)) {
    const start = key + SOURCE_KEY.length;
    envelope += body.toString('utf8', at, start) + sources.length;
    at = objectEnd(body, start);
    sources.push(body.subarray(start, at));
  }
  return { envelope: envelope + body.toString('utf8', at), sources };
}

function objectEnd(body: Buffer, start: number): number {
  let depth = 0;
  for (let at = start; at < body.length; at++) {
    const byte = body[at];
    if (byte === QUOTE) for (at++; at < body.length && body[at] !== QUOTE; at++) at += Number(body[at] === BACKSLASH);
    else if (byte === OPEN) depth++;
    else if (byte === CLOSE && --depth === 0) return at + 1;
  }
  return body.length;
}
