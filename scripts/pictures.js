// Makes the pictures in docs/images by typing at the real program. It needs util-linux's `script`.
import { mkdirSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { runOnTerminal } from './on-terminal.js';
import { screenToSvg } from './screen-to-svg.js';

const DOWN = '\x1b[B';

/** Each step is what to type, and what the screen shows when that is done. */
const PICTURES = {
  cedit: {
    title: 'cedit run: a setup menu with the list of fan speeds open',
    command: "./sandbox -q -c 'cedit run'",
    size: { columns: 80, rows: 24 },
    steps: [
      ['', 'CPU speed'],
      [`+${DOWN}${DOWN}${DOWN}lab7\r\x1b[H${DOWN}\r${DOWN}`, 'Follows the'],
    ],
  },
  ui: {
    title: 'sandbox --ui: the console beside the flash, the environment, CMOS and the buses',
    command: './sandbox --ui --seed 1',
    size: { columns: 124, rows: 30 },
    showCursor: true,
    steps: [
      ['', '=>'],
      ['date 030109302026.00\r', 'Sunday'],
      ['setenv slot a; setenv upgrade_available 1; saveenv\r', 'Valid environment: 1'],
      ['sf probe; random 1000000 50000\r', 'random data'],
      ['for i in 1 2 3; do sf erase 80000 50000; done\r', /(Erased: OK.*){3}=>/s],
      ['sf write 1000000 80000 50000\r', 'Written: OK'],
      ['sf write 1000000 140000 30000\r', '0x140000 Written: OK'],
      ['setenv bootcount 0; saveenv\r', 'Valid environment: 2'],
      ['rtc write 18 534e2d30303432\r', 'SN-0042'],
      ['setenv slot b; setenv bootlimit 3; setenv upgrade_available\r', '- upgrade_available'],
      ['sspi 0:0 32 9f\r', /FF202015.*=>/s],
    ],
  },
};

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
mkdirSync('docs/images', { recursive: true });
for (const [name, { command, size, steps, ...options }] of Object.entries(PICTURES)) {
  const session = runOnTerminal(command, size);
  try {
    for (const [keys, shown] of steps) {
      session.type(keys);
      await session.waitFor(shown);
    }
    // The rest of the last frame.
    await sleep(200);
    writeFileSync(`docs/images/${name}.svg`, screenToSvg(session.screen, options));
  } finally {
    session.stop();
  }
}
