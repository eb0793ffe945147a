import { afterAll, beforeAll } from 'vitest';
import { type BrokerOptions, KafkaBroker, START_TIMEOUT } from './broker.js';
import { JavaClient } from './java-client.js';

/** Both are there once the tests run. */
export interface Servers {
  broker: KafkaBroker;
  java: JavaClient;
}

/** Starts a broker and Kafka's own client for the enclosing suite. */
export function useKafka(options?: BrokerOptions): Servers {
  const servers = {} as Servers;
  beforeAll(async () => {
    servers.broker = await KafkaBroker.start(options);
    servers.java = await JavaClient.start(servers.broker.address);
  }, START_TIMEOUT);
  afterAll(async () => {
    await servers.java?.stop();
    await servers.broker?.stop();
  }, 60_000);
  return servers;
}
