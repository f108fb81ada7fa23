import type { Link } from '../../../drivers/eth/link.ts';
import type { Hardware } from '../../../drivers/model/driver.ts';
import { DNS_PORT, decodeDns, encodeDns } from '../packets/dns.ts';
import { encodeSntpReply, NTP_PORT } from '../packets/sntp.ts';
import { type DhcpOffer, LAN } from './dhcp-server.ts';
import { lanLink, type Reply } from './lan.ts';
import { type TftpFiles, TftpRoot } from './tftp-root.ts';
import { TftpServer } from './tftp-server.ts';

/** What a request and its answer take on the board's clock: about that of a full frame at 100 Mbit/s. */
const ROUND_TRIP_MICROS = 130;

/** The default network. It opens no socket, and a wait skips the board's clock ahead instead of taking real time. */
export function builtInLink(hardware: Hardware, offer: DhcpOffer, files: TftpFiles): Link {
  const { clock } = hardware;
  const tftp = new TftpServer(hardware, new TftpRoot(hardware, files));
  return lanLink(hardware, offer, {
    receive(datagram, _destination, reply) {
      clock.skip(ROUND_TRIP_MICROS);
      if (datagram.port === NTP_PORT) reply(NTP_PORT, encodeSntpReply(clock.unixTime()));
      else if (datagram.port === DNS_PORT) answerDns(datagram.data, reply);
      else tftp.receive(datagram, reply);
    },
    wait(micros) {
      const untilResend = tftp.resendTime - clock.micros();
      clock.skip(Math.max(0, Math.min(micros, untilResend)));
      if (untilResend <= micros) tftp.resend();
      return undefined;
    },
    close() {
      tftp.close();
      return undefined;
    },
  });
}

/** Every name is the server's, but for those under `.invalid`, which no server knows (RFC 2606). */
function answerDns(data: Buffer, reply: Reply): void {
  const query = decodeDns(data);
  if (!query) return;
  const address = /(^|\.)invalid$/i.test(query.name) ? undefined : LAN.server;
  reply(DNS_PORT, encodeDns({ ...query, isReply: true, address }));
}
