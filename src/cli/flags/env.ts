import { defineFlags } from '../flag-group.ts';

export const envFlags = defineFlags({ title: 'Environment', flags: {} });
