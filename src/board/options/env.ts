import { decodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError } from '../../../lib/errors.ts';
import { parseDefaultEnv } from '../../env/default-file.ts';
import { parseFwEnvConfig } from '../../env/fw-env-config.ts';
import { configFromLines } from '../../env/linux-devices.ts';
import { CONFIGURED, locationOf, NOWHERE } from '../../env/persistence.ts';
import { configsFromTree } from '../../env/tree-config.ts';
import type { Image, Setup } from '../setup.ts';

export interface EnvOptions {
  /** The default environment: a build's `u-boot-initial-env`, or `printenv` output pasted from a terminal. */
  readonly defaultEnv?: Image | undefined;
  /** A fw_env.config that says where the environment is, in place of the tree. */
  readonly envConfig?: Image | undefined;
}

/** Paths that mean the board's Linux. The host may have them too, and its own must never be written. */
const ON_THE_BOARD = /^\/(dev|sys|boot|uboot|efi)\//;

export function applyEnv({ defaultEnv, envConfig }: EnvOptions, setup: Setup): void {
  if (defaultEnv !== undefined) setup.defaultEnv = parseDefaultEnv(...setup.readText(defaultEnv, 'defaultEnv'));
  const [text, name = ''] = envConfig === undefined ? [] : setup.readText(envConfig, 'envConfig');
  const lines = text === undefined ? undefined : parseFwEnvConfig(decodeUtf8(text), name);
  for (const { device } of lines ?? []) if (!ON_THE_BOARD.test(device)) setup.attach(device, device);
  setup.onceBound.push((machine) => {
    const configs = [...(lines ? [configFromLines(machine, lines)] : []), ...configsFromTree(machine.tree)];
    const unknown = configs.find((config) => !locationOf(config) && config.location !== NOWHERE.location);
    if (unknown) throw new BoardError(`the tree names an unknown environment location, '${unknown.location}'`);
    machine.outside.set(CONFIGURED, Object.freeze(configs.map((config) => Object.freeze(config))));
  });
}
