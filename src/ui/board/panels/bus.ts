import { decodeUtf8 } from '../../../../lib/bytes.ts';
import { trace } from '../../../tools/trace.ts';
import type { Line } from '../../style.ts';
import { type PanelFactory, TONES } from '../panel.ts';

const KEPT = 1000;

/** The latest transfers, in the words of `--trace`. One that repeats is counted. */
export const busPanel: PanelFactory = (board) => {
  const log: { text: string; count: number }[] = [];
  let total = 0;
  trace(board, ['spi', 'i2c', 'blk'], (text) => {
    total++;
    const last = log.at(-1);
    if (last?.text === text) last.count++;
    else log.push({ text, count: 1 });
    if (log.length === 2 * KEPT) log.splice(0, KEPT);
  });
  return {
    title: 'Bus',
    isLog: true,
    note: () => ({ text: total === 1 ? '1 transfer' : `${total} transfers`, style: TONES.faint }),
    lines: ({ height }) => log.slice(-Math.min(Math.max(height, 1), KEPT)).map(lineOf),
  };
};

function lineOf({ text, count }: { text: string; count: number }): Line {
  // From `[spi] 0:0 WREN` and `[i2c] i2c0 rtc@43 ...` alike.
  const [, bus = '', transfer = ''] = /^\[(\w+)\] (?:\1)?(.*)/s.exec(decodeUtf8(text)) ?? [];
  return [
    { text: `${bus} `, style: TONES.accent },
    { text: transfer },
    { text: count > 1 ? ` ×${count}` : '', style: TONES.faint },
  ];
}
