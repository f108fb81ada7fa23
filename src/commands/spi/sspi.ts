import { type ByteString, toHex } from '../../../lib/bytes.ts';
import { BoardError, ERRNO } from '../../../lib/errors.ts';
import { parseDecimal } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { SETTINGS } from '../../env/callbacks.ts';
import { defineCommand } from '../../shell/command.ts';
import { tryOnDevice } from '../failure.ts';
import { requireBus } from './bus.ts';

const MAX_BYTES = 32;
const UART_BITS_PER_CHARACTER = 10;

/** What is not given stays as it was the time before. */
const LAST = defineSlot(() => ({ bits: 0, data: new Uint8Array(MAX_BYTES) }));

const transactionError = (errno: number): string => `Error ${errno} during SPI transaction`;

/** A last lone digit is the high half of its byte. */
function parseData(digits: ByteString): Uint8Array {
  const bad = /[^\da-f]/i.exec(digits);
  if (bad) throw new BoardError(`Hex conversion error on ${bad[0]}`);
  return Buffer.from(digits.length % 2 ? `${digits}0` : digits, 'hex').subarray(0, MAX_BYTES);
}

export const sspi = defineCommand({
  name: 'sspi',
  summary: 'exchange raw bits with an SPI device',
  usage: '[<bus>:]<cs>[.<mode>][@<hz>] [<bits> [<hex>]]',
  details: 'The number of bits is decimal, a multiple of 8 and at most 256.',
  minArgs: 1,
  maxArgs: 4,
  repeatable: true,
  run(firmware, [target = '', bitsText, digits = '']) {
    const { console, clock, slots } = firmware;
    const last = slots.get(LAST);
    const [chipSelect = 0, busNumber = 0] = target.split(':', 2).map(parseDecimal).reverse();
    if (bitsText !== undefined) last.bits = parseDecimal(bitsText);
    last.data.set(parseData(digits));
    if (last.bits > MAX_BYTES * 8) throw new BoardError(`Invalid bitlen ${last.bits}`);
    const bus = requireBus(firmware, busNumber);
    if (last.bits % 8) {
      const cause = `sandbox_spi: xfer: invalid bitlen size ${last.bits}; needs to be 8bit`;
      throw new BoardError(`${cause}\n${transactionError(-ERRNO.EINVAL)}`);
    }
    let reply = '';
    const failure = tryOnDevice(firmware, 'give the bus and chip select of a device that dm tree lists', () => {
      const port = bus.use().port(chipSelect);
      const received = port.transfer(last.data.subarray(0, last.bits / 8));
      reply = toHex(received).toUpperCase();
    });
    if (failure) throw new BoardError(transactionError(failure.errno));
    console.println(reply);
    // A board spends longer on printing this line than a chip on programming a page, and scripts rely on that.
    const printedBits = `${reply}\r\n`.length * UART_BITS_PER_CHARACTER;
    clock.skip((printedBits * 1e6) / slots.get(SETTINGS).baudRate);
  },
});
