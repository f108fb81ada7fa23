import { spawn } from 'node:child_process';
import { BoardError } from '../../../lib/errors.ts';
import { onScreen } from '../screen-text.ts';
import { type Exchange, tidy } from './format.ts';
import { type Edit, editsFor, outputMatches } from './match.ts';
import type { Reply } from './terminal.ts';

export type HostEnvironment = Readonly<Record<string, string | undefined>>;

/** So that images and listings come out the same on every machine. */
const REPEATABLE = { TZ: 'UTC', SOURCE_DATE_EPOCH: '1700000000', MTOOLS_SKIP_CHECK: '1' };
const HOST_TIMEOUT_SECONDS = 120;

export interface Mismatch {
  readonly exchange: Exchange;
  readonly edits: readonly Edit[];
  /** The case could not go on, so this output is no result to record. */
  readonly fatal: boolean;
}

interface Outcome {
  readonly output: string;
  readonly fatal?: boolean;
}

/** Where a case's console lines go. */
export interface Stage {
  /** Starts the board first if it is off. */
  type(line: string): Promise<Reply>;
  switchOff(): void;
}

/** Runs a case's exchanges, with host commands in `folder`. It passes if there is no mismatch. */
export async function playExchanges(
  exchanges: readonly Exchange[],
  stage: Stage,
  folder: string,
  env: HostEnvironment,
): Promise<Mismatch[]> {
  const perform = async ({ marker, text }: Exchange, next: Exchange | undefined): Promise<Outcome> => {
    if (marker === '$') return runOnHost(text, folder, env);
    if (marker === '@') {
      if (text.trim() !== 'restart') throw new BoardError("the only directive is '@ restart'");
      stage.switchOff();
      return { output: '' };
    }
    const { output, state } = await stage.type(text);
    if (state !== 'asking' || next?.marker === '>') return { output, fatal: state === 'stuck' };
    return { output: `${output}\n[no prompt: the board waits for input]`, fatal: true };
  };

  const mismatches: Mismatch[] = [];
  for (const [index, exchange] of exchanges.entries()) {
    const { output, fatal = false } = await perform(exchange, exchanges[index + 1]).catch(explain);
    const expected = tidy(exchange.expected);
    const actual = tidy(output.split('\n'));
    // No wildcard may hide why a case stopped.
    const why: Edit[] = fatal ? [['+', actual.pop() ?? '']] : [];
    if (fatal || !outputMatches(expected, actual)) {
      mismatches.push({ exchange, fatal, edits: [...editsFor(expected, actual), ...why] });
    }
    if (fatal) break;
  }
  return mismatches;
}

/** A bug in one case must not cost the verdicts of the others. */
function explain(thrown: unknown): Outcome {
  return { output: `[${thrown instanceof BoardError ? thrown.message : `internal error: ${thrown}`}]`, fatal: true };
}

function runOnHost(command: string, cwd: string, env: HostEnvironment): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    // One pipe for both streams keeps their order.
    // bash takes the socket that Node gives it for a remote shell's, and would read ~/.bashrc.
    const child = spawn('bash', ['--norc', '-c', `exec 2>&1; ${command}`], {
      cwd,
      env: { ...env, ...REPEATABLE, PWD: cwd },
      stdio: 'pipe',
      timeout: HOST_TIMEOUT_SECONDS * 1000,
    });
    const chunks: Buffer[] = [];
    child.stdin.end();
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk: Buffer) => chunks.push(chunk));
    child.on('error', (error) => reject(new BoardError(`cannot run bash: ${error.message}`)));
    child.on('exit', () => {
      if (!child.killed) return;
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
      reject(new BoardError(`the command was still running after ${HOST_TIMEOUT_SECONDS} seconds`));
    });
    child.on('close', () => resolve({ output: onScreen(Buffer.concat(chunks).toString()) }));
  });
}
