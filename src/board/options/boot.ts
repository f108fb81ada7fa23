import { parse } from 'node:path';
import { encodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { addMissingMemory, installedName, isRealBoard } from '../../profile/soc.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Setup } from '../setup.ts';
import type { TreeOptions } from './tree.ts';

export interface BootOptions {
  /** Vendor commands to make known, by name, with their exit status. Each prints its arguments and does no more. */
  readonly stubs?: Readonly<Record<string, number>> | undefined;
}

const HIGHEST_STATUS = 255;

export function applyBoot({ stubs = {}, tree }: BootOptions & TreeOptions, setup: Setup): void {
  addStubs(stubs, setup);
  if (isRealBoard(setup.tree)) completeRealBoard(setup, typeof tree === 'string' ? tree : undefined);
}

/** Supplies what the board's own firmware would know, and its tree does not say. */
function completeRealBoard(setup: Setup, treeFile: string | undefined): void {
  addMissingMemory(setup.tree);
  if (treeFile !== undefined)
    setup.defaultChanges.set('fdtfile', installedName(setup.tree, encodeUtf8(parse(treeFile).name)));
}

function addStubs(stubs: Readonly<Record<string, number>>, setup: Setup): void {
  for (const [name, status] of Object.entries(stubs)) {
    if (!/^[^\s.=]+$/.test(name)) throw new BoardError(`'${name}' cannot be a stub's name: use one word without a dot`);
    if (!Number.isInteger(status) || status < 0 || status > HIGHEST_STATUS) {
      throw new BoardError(`the status of the stub ${name} must be from 0 to ${HIGHEST_STATUS}, not ${status}`);
    }
    const stub = defineCommand({
      name: encodeUtf8(name),
      summary: `a stub that prints its arguments and returns ${status}`,
      usage: '[<argument>...]',
      run({ console }, args, { word }) {
        console.println([word, ...args].join(' '));
        return status;
      },
    });
    setup.commands.push(stub);
  }
}
