import { BoardError } from '../../lib/errors.ts';
import type { Machine } from '../console/machine.ts';
import type { EnvConfig } from '../profile/env-config.ts';
import type { FwEnvLines } from './fw-env-config.ts';
import { configFromLines } from './linux-devices.ts';
import { locationOf, NOWHERE } from './persistence.ts';
import { configsFromTree } from './tree-config.ts';

/** Where a board may keep its environment: first where its fw_env.config says, then where its tree does. */
export function findEnvConfigs(machine: Machine, lines: FwEnvLines | undefined): EnvConfig[] {
  const fromFile = lines ? [configFromLines(machine, lines)] : [];
  const configs = [...fromFile, ...configsFromTree(machine.tree)];
  const unknown = configs.find((config) => !locationOf(config) && config.location !== NOWHERE.location);
  if (unknown) throw new BoardError(`the tree names an unknown environment location, '${unknown.location}'`);
  // Frozen, so that a fork shares the selected one and can still tell it by identity.
  return configs.map((config) => Object.freeze(config));
}
