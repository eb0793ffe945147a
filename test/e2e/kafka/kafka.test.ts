import { describe } from 'vitest';
import { describeWith, JAVA } from '../../services/availability.js';
import { useKafka } from '../../services/kafka/use-kafka.js';
import { besideFlink } from './beside-flink.js';
import { connecting } from './connecting.js';
import { manual } from './manual.js';
import { reading } from './reading.js';
import { recovery } from './recovery.js';
import { transactions } from './transactions.js';
import { upserts } from './upserts.js';
import { writing } from './writing.js';

describeWith([JAVA], 'Kafka, on a real broker', () => {
  const settings = {
    'log.cleaner.backoff.ms': '200',
    'transaction.abort.timed.out.transaction.cleanup.interval.ms': '200',
  };
  const servers = useKafka({ isSecure: true, settings });

  describe('reading', () => reading(servers));
  describe('writing', () => writing(servers));
  describe('transactions', () => transactions(servers));
  describe('upserts', () => upserts(servers));
  describe('connecting', () => connecting(servers));
  describe('beside Flink', () => besideFlink(servers));
  describe('the manual', () => manual(servers));
  describe('recovery', () => recovery(servers));
});
