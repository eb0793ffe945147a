import type { Socket } from 'node:net';
import { ChangelogMode, type EncodingFormat, type Field, openStreamEncoder, type Sink } from '@millrace/core';
import { type Address, connect, connectionLost } from './connection.js';

type Callback = (error?: Error | null) => void;

export function socketSink(address: Address, format: EncodingFormat, columns: readonly Field[]): Sink {
  const encoder = format.createEncoder(columns);
  return {
    changelogMode: () => format.changelogMode ?? ChangelogMode.INSERT_ONLY,
    async open({ signal }) {
      const socket = await connect(address, signal);
      // Closing with unread replies would reset the connection, and drop what is still on its way.
      socket.resume();
      const stream = openStreamEncoder(encoder);
      const send = async (bytes: Uint8Array): Promise<void> => {
        if (bytes.length === 0) return;
        const error = await completion(socket, (done) => socket.write(bytes, done));
        if (error !== undefined && !signal.aborted) throw connectionLost(address, error);
      };
      return {
        write: async (batch) => send(stream.encode(batch)),
        async close() {
          try {
            if (!signal.aborted) await send(stream.end());
            await completion(socket, (done) => socket.end(done));
          } finally {
            socket.destroy();
          }
        },
      };
    },
  };
}

/** Waits until the operating system has taken the operation over, and gives the error if it has not. */
function completion(socket: Socket, start: (done: Callback) => void): Promise<Error | undefined> {
  return new Promise((resolve) => {
    const done: Callback = (error) => {
      socket.off('close', closed);
      resolve(socket.errored ?? error ?? undefined);
    };
    const closed = (): void => done(new Error('it was closed'));
    if (socket.destroyed) return closed();
    socket.once('close', closed);
    start(done);
  });
}
