import { decodeUtf8 } from '../../../lib/bytes.ts';
import { parseDefaultEnv } from '../../env/default-file.ts';
import { parseFwEnvConfig } from '../../env/fw-env-config.ts';
import type { Setup } from '../setup.ts';
import { valueFlag } from './flag.ts';
import { IMAGE } from './kinds.ts';
import { defineOption, type OptionGroup, type OptionValues } from './option.ts';

const OPTIONS = {
  /** The default environment: a build's `u-boot-initial-env`, or `printenv` output pasted from a terminal. */
  defaultEnv: defineOption({
    kind: IMAGE,
    flags: { 'default-env': valueFlag('The default environment: u-boot-initial-env, or pasted printenv output') },
    fromFlags: (values) => values['default-env'],
  }),
  /** A fw_env.config that says where the environment is, in place of the tree. */
  envConfig: defineOption({
    kind: IMAGE,
    flags: { 'env-config': valueFlag('Keep the environment where this fw_env.config says') },
    fromFlags: (values) => values['env-config'],
  }),
};

export type EnvOptions = OptionValues<typeof OPTIONS>;

export const ENVIRONMENT: OptionGroup<EnvOptions> = { heading: 'Environment', options: OPTIONS, apply: applyEnv };

/** Paths that mean the board's Linux. The host may have them too, and its own must never be written. */
const ON_THE_BOARD = /^\/(dev|sys|boot|uboot|efi)\//;

function applyEnv({ defaultEnv, envConfig }: EnvOptions, setup: Setup): void {
  if (defaultEnv !== undefined) setup.defaultEnv = parseDefaultEnv(...setup.readText(defaultEnv, 'defaultEnv'));
  if (envConfig === undefined) return;
  const [text, name] = setup.readText(envConfig, 'envConfig');
  setup.fwEnvLines = parseFwEnvConfig(decodeUtf8(text), name);
  for (const { device } of setup.fwEnvLines) {
    if (!ON_THE_BOARD.test(device)) setup.attach(device, device);
  }
}
