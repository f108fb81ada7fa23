import { BoardError } from '../../../lib/errors.ts';
import { valueFlag } from '../../board/options/flag.ts';
import { parseEndpoint } from '../endpoint.ts';
import { defineFlags } from '../flag-group.ts';

export const serialFlags = defineFlags({
  title: 'Running',
  flags: { serial: valueFlag('Put the console on a socket, as tcp:[host:]port, and start when a client connects') },
  port({ serial }) {
    if (serial === undefined) return undefined;
    const endpoint = serial.startsWith('tcp:') ? parseEndpoint(serial.slice('tcp:'.length)) : undefined;
    if (!endpoint) throw new BoardError(`--serial takes tcp:[host:]port, such as tcp:127.0.0.1:4000, not '${serial}'`);
    return import('../socket-port.ts').then(({ SocketPort }) => new SocketPort(endpoint));
  },
  async attach({ serial }, { port }) {
    if (serial === undefined) return {};
    const { SocketPort } = await import('../socket-port.ts');
    if (!(port instanceof SocketPort)) throw new BoardError('--serial cannot be used with another console');
    await port.awaitClient();
    return {};
  },
});
