import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type RequestListener, request } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';

/** A number answers with that status. `lose reply` lets the gateway act, and `lose request` does not. */
export type Fault = number | 'lose reply' | 'lose request' | undefined;

/** Stands before the gateway, for what that cannot do itself: TLS, a login, and a network that fails. Gives its URL. */
export async function proxyTo(
  gateway: string,
  faultOf: (request: IncomingMessage) => Fault,
  tls?: { readonly key: Buffer; readonly cert: Buffer },
): Promise<string> {
  const listener: RequestListener = (incoming, outgoing) => {
    const fault = faultOf(incoming);
    if (typeof fault === 'number') return void outgoing.writeHead(fault).end();
    if (fault === 'lose request') return void outgoing.destroy();
    const forwarded = request(
      gateway + incoming.url,
      { method: incoming.method, headers: incoming.headers },
      (reply) => {
        if (fault === undefined) reply.pipe(outgoing.writeHead(reply.statusCode ?? 502, reply.headers));
        else reply.resume().on('end', () => outgoing.destroy());
      },
    );
    incoming.pipe(forwarded.on('error', () => outgoing.destroy()));
  };
  const server = (tls ? createTlsServer(tls, listener) : createServer(listener)).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A proxy that speaks TLS and demands an Authorization header. `certificate` is the path of its self-signed one. */
export async function secureProxyTo(
  gateway: string,
  authorization: string,
): Promise<{ url: string; certificate: string }> {
  const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) => join(temporaryDirectory(), name));
  const command = 'req -x509 -nodes -newkey rsa:2048 -subj /CN=gateway -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...command.split(' '), '-keyout', key, '-out', certificate], { stdio: 'ignore' });
  const tls = { key: readFileSync(key), cert: readFileSync(certificate) };
  const url = await proxyTo(gateway, ({ headers }) => (headers.authorization === authorization ? undefined : 401), tls);
  return { url, certificate };
}
