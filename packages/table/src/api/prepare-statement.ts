import { parseStatement, type Statement } from '@millrace/sql';
import type { Session } from '../session/session.js';
import { checkText } from './arguments.js';
import { withTables } from './pin-names.js';

/**
 * Finds the Tables in the text at once, while they are sure to exist. A fault waits for the call's turn. The text is
 * read again then, if an earlier SET has changed the dialect in the meantime.
 */
export function prepareStatement(sql: string, session: Session): () => Promise<Statement> {
  const dialect = session.settings.get('table.sql-dialect');
  let prepare: () => Promise<Statement>;
  try {
    checkText(sql, 'SQL');
    prepare = withTables(parseStatement(sql, undefined, dialect), session);
  } catch (error) {
    prepare = () => Promise.reject(error);
  }
  return () => (session.settings.get('table.sql-dialect') === dialect ? prepare : prepareStatement(sql, session))();
}
