// The inner modules of kafkajs that channel.ts and errors.ts use. They are no public API, so its version is pinned.

declare module 'kafkajs/src/protocol/requests/index.js' {
  export interface Exchange {
    request: { apiKey: number; apiVersion: number; apiName: string; encode(): Promise<unknown> };
    response: { decode(bytes: Buffer): Promise<unknown>; parse(decoded: unknown): Promise<unknown> };
  }
  export interface Definition {
    versions: string[];
    protocol(choice: { version: number }): (request: object) => Exchange;
  }
  export type Versions = Record<number, { minVersion: number; maxVersion: number }>;
  const protocol: {
    requests: Record<string, Definition>;
    lookup(versions: Versions): (apiKey: number, definition: Definition) => (request: object) => Exchange;
  };
  export default protocol;
}

declare module 'kafkajs/src/network/connection.js' {
  import type { Exchange, Versions } from 'kafkajs/src/protocol/requests/index.js';

  export default class Connection {
    constructor(options: object);
    requestQueue: { pending: unknown[]; scheduleCheckPendingRequests(): void };
    connect(): Promise<unknown>;
    authenticate(): Promise<void>;
    disconnect(): Promise<unknown>;
    processData(chunk: Buffer): void;
    rejectRequests(error: Error): void;
    send(exchange: Exchange & { requestTimeout?: number }): Promise<unknown>;
    setVersions(versions: Versions): void;
    setSupportAuthenticationProtocol(isSupported: boolean): void;
  }
}

declare module 'kafkajs/src/protocol/error.js' {
  const errors: { errorCodes: { code: number; type: string; retriable: boolean; message: string }[] };
  export default errors;
}
