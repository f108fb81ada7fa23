import type { ByteString } from '../../lib/bytes.ts';
import type { Command, Firmware, Shell } from './command.ts';
import { dispatch } from './dispatch.ts';

/** Runs commands that are separated by `;` or newlines, with words separated by blanks. */
export class Hush implements Shell {
  constructor(
    private readonly firmware: Firmware,
    readonly commands: readonly Command[],
  ) {}

  runString(text: ByteString): Promise<number> {
    return this.runScript(text);
  }

  async runScript(text: ByteString): Promise<number> {
    let status = 0;
    for (const line of text.split(/[;\n]/)) if (line.trim()) status = await this.runCommand(line.trim().split(/\s+/));
    return status;
  }

  runCommand(words: readonly ByteString[]): Promise<number> {
    return dispatch(this.firmware, words);
  }

  async interact(): Promise<void> {
    const { console } = this.firmware;
    console.print('=> ');
    for (let line = ''; await console.waitForInput(); ) {
      const key = String.fromCharCode(await console.readByte()).replace('\r', '\n');
      console.print(key);
      line += key;
      if (key !== '\n') continue;
      await this.runScript(line);
      line = '';
      console.print('=> ');
    }
  }
}
