import type { Session } from '../session/session.js';
import type { TableEnvironment } from '../table-environment.js';

// Apart from TableEnvironment, so that the client can import `internal.ts` without loading the Table API.
const sessions = new WeakMap<TableEnvironment, Session>();

export function setSession(environment: TableEnvironment, session: Session): void {
  sessions.set(environment, session);
}

export function sessionOf(environment: TableEnvironment): Session {
  return sessions.get(environment) as Session;
}
