import { BoardError } from '../../../lib/errors.ts';
import { parseDefaultEnv } from '../../env/default-file.ts';
import { CONFIGURED, locationOf, NOWHERE } from '../../env/persistence.ts';
import { configsFromTree } from '../../env/tree-config.ts';
import type { Image, Setup } from '../setup.ts';

export interface EnvOptions {
  /** The default environment: a build's `u-boot-initial-env`, or `printenv` output pasted from a terminal. */
  readonly defaultEnv?: Image | undefined;
}

export function applyEnv({ defaultEnv }: EnvOptions, setup: Setup): void {
  if (defaultEnv !== undefined) {
    const name = typeof defaultEnv === 'string' ? defaultEnv : 'defaultEnv';
    setup.defaultEnv = parseDefaultEnv(setup.readText(defaultEnv, name), name);
  }
  const configs = configsFromTree(setup.tree);
  const unknown = configs.find((config) => !locationOf(config) && config.location !== NOWHERE.location);
  if (unknown) throw new BoardError(`the tree names an unknown environment location, '${unknown.location}'`);
  setup.outside.set(CONFIGURED, Object.freeze(configs.map((config) => Object.freeze(config))));
}
