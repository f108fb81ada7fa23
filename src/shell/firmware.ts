import type { ByteString } from '../../lib/bytes.ts';
import type { Machine } from '../console/machine.ts';
import type { Environment } from '../env/environment.ts';
import type { Declaration } from './declaration.ts';
import type { ScriptPosition } from './events.ts';
import type { Eventually, Status } from './eventually.ts';
import type { Completed } from './status.ts';

/** Everything that a command can reach. */
export interface Firmware extends Machine {
  readonly env: Environment;
  readonly shell: Shell;
}

export interface Shell {
  readonly commands: readonly Declaration[];
  /** Runs the value of a variable as `run` does; `origin` names it in traces. */
  runString(text: ByteString, origin: string): Status;
  /** Runs a script of many lines as `source`, `-c` and `bootcmd` do; `origin` names it in traces. */
  runScript(text: ByteString, origin: string): Promise<number>;
  /** Runs one command whose words are already split, with no expansion. */
  runCommand(words: readonly ByteString[]): Promise<number>;
  /** The same for a command that stands in for another, as `time` does: `time exit` leaves the script. */
  execute(words: readonly ByteString[]): Eventually<Completed>;
  /** Reads commands at the prompt and runs them, until the input ends. */
  interact(): Promise<void>;
  /** Where each running script is, innermost first. */
  position(): ScriptPosition[];
}
