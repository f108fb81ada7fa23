import { parseDecimal } from '../../../lib/parse-number.ts';
import { defineCommand, misreadByHush } from '../../shell/command.ts';
import { REFUSED } from '../../shell/status.ts';

const MILLIS_PER_MINUTE = 60_000;

export const sleep = defineCommand({
  name: 'sleep',
  summary: 'wait for a while',
  usage: '<seconds>',
  details: 'The seconds are decimal, with up to three places. Ctrl-C ends the wait, and fails.',
  minArgs: 1,
  maxArgs: 1,
  repeatable: true,
  async run({ console }, [seconds = '']) {
    const places = /^[^.]*\.(\d{1,3})/.exec(seconds)?.[1] ?? '';
    const millis = parseDecimal(seconds) * 1000 + Number(places.padEnd(3, '0'));
    return (await console.sleep(millis * 1000)) ? 0 : 1;
  },
});

export const time = defineCommand({
  name: 'time',
  summary: 'run a command and print how long it took',
  usage: '<command> [<argument>...]',
  minArgs: 1,
  async run({ clock, console, shell }, words) {
    const start = clock.micros();
    const completed = await shell.execute(words);
    const millis = Math.floor((clock.micros() - start) / 1000);
    const minutes = Math.floor(millis / MILLIS_PER_MINUTE);
    const seconds = (millis % MILLIS_PER_MINUTE) / 1000;
    console.println(`\ntime:${minutes ? ` ${minutes} minutes,` : ''} ${seconds.toFixed(3)} seconds`);
    return completed === REFUSED ? misreadByHush(REFUSED) : completed;
  },
});
