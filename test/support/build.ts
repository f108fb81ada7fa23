import { execFileSync } from 'node:child_process';
import { SANDBOX } from './command.ts';

/** Builds once before the tests, so that they do not race to do it. */
export default function build() {
  execFileSync(SANDBOX, ['--version']);
}
