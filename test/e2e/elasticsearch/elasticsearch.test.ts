import { afterAll, beforeAll, describe } from 'vitest';
import { describeWith, JAVA } from '../../services/availability.js';
import { VERSIONS } from '../../services/elasticsearch/distribution.js';
import { ElasticsearchServer, START_TIMEOUT } from '../../services/elasticsearch/server.js';
import { faults } from './faults.js';
import { manual } from './manual.js';
import { reading } from './reading.js';
import { recovery } from './recovery.js';
import { security } from './security.js';
import { Store } from './support.js';
import { writing } from './writing.js';

// Every version is read and written. What does not depend on the version runs on one.
for (const major of [6, 7, 8] as const) {
  describeWith([JAVA], `Elasticsearch ${VERSIONS[major]}, on a real server`, () => {
    const store = new Store();
    beforeAll(async () => {
      store.server = await ElasticsearchServer.start(major, { isSecure: major === 8 });
    }, START_TIMEOUT);
    afterAll(() => store.server?.stop(), 60_000);

    describe('writing', () => writing(store));
    describe('reading', () => reading(store));
    if (major === 7) describe('faults', () => faults(store));
    if (major === 7) describe('recovery', () => recovery(store));
    if (major === 8) describe('security', () => security(store));
    if (major === 8) describe('the manual', () => manual(store));
  });
}
