import { spawn } from 'node:child_process';
import { onScreen } from '../../src/tools/screen-text.ts';

/** The key that stops the autoboot on a pipe is also echoed after the first prompt. */
const PROMPT = /=> +$|(?<=^|\n)> $/;

/** From outside, a command that asks a question looks like one that is slow. Only silence tells them apart. */
const SILENCE_MS = { beforeAnswer: 3000, otherwise: 60_000 };

/** A transcript's stage on the real command, with every flag. */
export class PipedBoard {
  #child;
  #output = '';
  #exited = false;
  #heard = () => {};

  constructor(
    private readonly commandLine,
    private readonly options,
  ) {}

  /** `mayAsk` says that the next line could be an answer to this one. */
  async type(line, mayAsk = false) {
    const silence = mayAsk ? SILENCE_MS.beforeAnswer : SILENCE_MS.otherwise;
    if (!this.#child) {
      const start = await this.#start();
      if (start.state !== 'prompt') return start;
    }
    this.#child.stdin.write(`${line}\n`);
    const { output, state } = await this.#settle(silence);
    return { output: output.slice(output.indexOf('\n') + 1), state };
  }

  switchOff() {
    this.#child?.stdout.destroy();
    this.#child?.removeAllListeners('close').kill('SIGKILL');
    this.#child = undefined;
  }

  /** Ends the input, so that the board writes what it writes at exit. */
  async close() {
    this.#child?.stdin.end();
    while (this.#child) if ((await this.#settle(SILENCE_MS.otherwise)).state === 'asking') this.switchOff();
  }

  #start() {
    const child = spawn('bash', ['--norc', '-c', `exec 2>&1; exec ${this.commandLine}`], this.options);
    [this.#child, this.#output, this.#exited] = [child, '', false];
    let booting = true;
    child.stdin.on('error', () => {});
    child.stdout.setEncoding('utf8').on('data', (text) => {
      this.#output += text;
      if (booting && this.#output.includes('stop autoboot')) child.stdin.write(' ');
      booting &&= !/stop autoboot|=> $/.test(this.#output);
      this.#heard();
    });
    child.on('close', () => {
      this.#exited = true;
      this.#heard();
    });
    return this.#settle(SILENCE_MS.otherwise);
  }

  async #settle(silence) {
    const atPrompt = () => PROMPT.test(onScreen(this.#output));
    let timer: NodeJS.Timeout | undefined;
    await new Promise((resolve) => {
      this.#heard = () => {
        clearTimeout(timer);
        if (this.#exited || atPrompt()) resolve(undefined);
        else timer = setTimeout(resolve, silence);
      };
      this.#heard();
    });
    this.#heard = () => {};
    const state = this.#exited ? 'exited' : atPrompt() ? 'prompt' : 'asking';
    const output = onScreen(this.#output);
    this.#output = '';
    if (state !== 'exited') return { output: output.replace(PROMPT, ''), state };
    this.#child = undefined;
    return { output: `${output}[board exited]\n`, state };
  }
}
