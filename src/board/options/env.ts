import { decodeUtf8 } from '../../../lib/bytes.ts';
import { parseDefaultEnv } from '../../env/default-file.ts';
import { parseFwEnvConfig } from '../../env/fw-env-config.ts';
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
  if (envConfig === undefined) return;
  const [text, name] = setup.readText(envConfig, 'envConfig');
  setup.fwEnvLines = parseFwEnvConfig(decodeUtf8(text), name);
  for (const { device } of setup.fwEnvLines) {
    if (!ON_THE_BOARD.test(device)) setup.attach(device, device);
  }
}
