import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { getSystemErrorMap } from 'node:util';
import { BoardError } from '../../lib/errors.ts';
import type { Endpoint } from './endpoint.ts';
import { tell } from './exit.ts';

/** A client that reconnects at once can arrive before its old connection is seen to close. */
const GRACE_MS = 1000;
const MAX_CONNECTIONS = 16;

export interface Service {
  /** For messages: `the console`. */
  readonly name: string;
  /** What a client that is turned away is sent. */
  readonly refusal?: string;
  /** The socket stays open for writing when the client has stopped sending. The next turn begins when it closes. */
  serve(client: Socket): void;
}

const describe = (host: string, port: number): string => `${host.includes(':') ? `[${host}]` : host}:${port}`;

/** Serves one client at a time for as long as the process lives, and says on standard error where. */
export async function listen({ host, port }: Endpoint, service: Service): Promise<void> {
  const server = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true }, oneAtATime(service));
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    const reason = getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
    throw new BoardError(`cannot listen on ${describe(host, port)}: ${reason}`, 'EIO');
  });
  const bound = server.address() as AddressInfo;
  tell(`${service.name} is listening on ${describe(bound.address, bound.port)}`);
}

/** Resolves when the client has taken what was written to it, or is gone. */
export function drained(client: Socket): Promise<void> {
  return new Promise((resolve) => {
    if (client.writable) client.write('', () => resolve());
    else resolve();
  });
}

function oneAtATime({ name, refusal = '', serve }: Service): (client: Socket) => void {
  const waiting = new Set<Socket>();
  let current: Socket | undefined;

  const admitNext = (): void => {
    [current] = waiting;
    if (!current) return;
    waiting.delete(current);
    // One that came and went without a word while it waited has no event left to give.
    if (current.readableEnded) current.destroy();
    else serve(current);
  };

  const endGrace = (client: Socket): void => {
    if (!waiting.has(client)) return;
    // One that has stopped sending may be gone altogether: only a write to it would tell.
    if (current?.readableEnded) {
      current.destroy();
      setTimeout(endGrace, GRACE_MS, client);
      return;
    }
    waiting.delete(client);
    tell(`${name} is in use, so a second client was turned away`);
    client.resume().end(refusal, () => client.destroy());
  };

  return (client) => {
    // A connection that breaks also closes, and that is all there is to know.
    client.on('error', () => undefined);
    client.on('close', () => {
      waiting.delete(client);
      // After the service's own listeners have seen it go.
      if (client === current) setImmediate(admitNext);
    });
    waiting.add(client);
    if (current) setTimeout(endGrace, GRACE_MS, client);
    else admitNext();
  };
}
