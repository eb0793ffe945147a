import { afterAll, beforeAll, describe } from 'vitest';
import { describeWith, JAVA } from '../../services/availability.js';
import { KafkaBroker, START_TIMEOUT } from '../../services/kafka/broker.js';
import { JavaClient } from '../../services/kafka/java-client.js';
import { besideFlink } from './beside-flink.js';
import { connecting } from './connecting.js';
import { manual } from './manual.js';
import { reading } from './reading.js';
import { recovery } from './recovery.js';
import type { Servers } from './support.js';
import { transactions } from './transactions.js';
import { upserts } from './upserts.js';
import { writing } from './writing.js';

describeWith([JAVA], 'Kafka, on a real broker', () => {
  const servers = {} as Servers;

  beforeAll(async () => {
    const settings = {
      'log.cleaner.backoff.ms': '200',
      'transaction.abort.timed.out.transaction.cleanup.interval.ms': '200',
    };
    servers.broker = await KafkaBroker.start({ isSecure: true, settings });
    servers.java = await JavaClient.start(servers.broker.address);
  }, START_TIMEOUT);

  afterAll(async () => {
    await servers.java?.stop();
    await servers.broker?.stop();
  }, 60_000);

  describe('reading', () => reading(servers));
  describe('writing', () => writing(servers));
  describe('transactions', () => transactions(servers));
  describe('upserts', () => upserts(servers));
  describe('connecting', () => connecting(servers));
  describe('beside Flink', () => besideFlink(servers));
  describe('the manual', () => manual(servers));
  describe('recovery', () => recovery(servers));
});
