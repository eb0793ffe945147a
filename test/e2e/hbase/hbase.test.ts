import { afterAll, beforeAll, describe } from 'vitest';
import { describeWith, JAVA } from '../../services/availability.js';
import { JavaClient } from '../../services/hbase/java-client.js';
import { HBaseServer, START_TIMEOUT } from '../../services/hbase/server.js';
import { cells } from './cells.js';
import { connecting } from './connecting.js';
import { contract } from './contract.js';
import { manual } from './manual.js';
import { reading } from './reading.js';
import { recovery } from './recovery.js';
import type { Servers } from './support.js';
import { writing } from './writing.js';

/** Thousands of calls to a JVM take their time on a loaded machine. */
const PATIENT = { timeout: 300_000 };

describeWith([JAVA], 'HBase, on a real server', () => {
  const servers = {} as Servers;

  beforeAll(async () => {
    servers.hbase = await HBaseServer.start();
    servers.java = await JavaClient.start(servers.hbase.quorum);
  }, START_TIMEOUT);

  afterAll(async () => {
    await servers.java?.stop();
    await servers.hbase?.stop();
  }, 60_000);

  describe("cells, beside Java's client", PATIENT, () => cells(servers));
  describe('reading', PATIENT, () => reading(servers));
  describe('writing', PATIENT, () => writing(servers));
  describe('the manual', () => manual(servers));
  describe('connecting', () => connecting(servers));
  // Before the contract, whose tables a restart would have to open again.
  describe('recovery', PATIENT, () => recovery(servers));
  describe('the contract', PATIENT, () => contract(servers));
});
