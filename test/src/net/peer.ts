import { NETWORK } from '../../../drivers/eth/link.ts';
import { lanLink } from '../../../src/net/links/lan.ts';
import { decodeTftp, encodeTftp } from '../../../src/net/packets/tftp.ts';
import { startBoard } from '../../support/board.ts';

export const STATIC = 'setenv ipaddr 10.0.2.15; setenv serverip 10.0.2.2';
export const LOAD = 0x100_0000;

/** A board with static addresses. */
export async function addressedBoard(options = {}, folder = '/') {
  const board = await startBoard(options, folder);
  await board.run(STATIC);
  return board;
}

/** Puts `meddle` between the board and its network. It turns each incoming frame into any number of frames. */
export function intercept({ firmware }, meddle) {
  const network = firmware.outside.get(NETWORK);
  firmware.outside.set(NETWORK, async (hardware) => {
    const link = await network(hardware);
    const waiting = [];
    const receive = () => {
      for (let frame = link.receive(); frame; frame = link.receive()) waiting.push(...meddle(frame));
      return waiting.shift();
    };
    return { ...link, receive };
  });
}

/** A board whose TFTP server is `serve(message, reply)`. `heard` collects what the board sent to it. */
export async function boardWithServer(serve) {
  const board = await addressedBoard();
  const heard = [];
  board.firmware.outside.set(NETWORK, async (hardware) =>
    lanLink(
      hardware,
      {},
      {
        receive({ data, port }, _destination, reply) {
          const message = { ...decodeTftp(data), port };
          heard.push(message);
          serve(message, (answer, from = 2000) => reply(from, encodeTftp(answer)));
        },
        wait: (micros) => void hardware.clock.skip(micros),
        close: () => undefined,
      },
    ),
  );
  return Object.assign(board, { heard });
}

/** What a transfer printed after its heading, without the rate. */
export const progress = (output) => output.replace(/^.*\*[\b]/s, '').replace(/\n\t [\d.]+ \w+\/s/, '');
