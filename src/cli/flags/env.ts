import { defineFlags, valueFlag } from '../flag-group.ts';

export const envFlags = defineFlags({
  title: 'Environment',
  flags: {
    'default-env': valueFlag('The default environment: u-boot-initial-env, or pasted printenv output'),
    'env-config': valueFlag('Keep the environment where this fw_env.config says'),
  },
  options: (values) => ({ defaultEnv: values['default-env'], envConfig: values['env-config'] }),
});
