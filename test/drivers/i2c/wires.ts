import { I2C_BUS } from '../../../drivers/i2c/bus.ts';

/** Raw transfers on the board's first bus. */
export function wiresOf(board) {
  const bus = () => board.firmware.devices.find(I2C_BUS, 0).use();
  return {
    probe: (address) => bus().probe(address),
    transfer(address, sent, count = 0) {
      const received = new Uint8Array(count);
      bus().transfer(address, Uint8Array.from(sent), received);
      return [...received];
    },
  };
}
