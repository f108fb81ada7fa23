import { defineFlags } from '../flag-group.ts';

export const netFlags = defineFlags({ title: 'Network', flags: {} });

export const pcapFlags = defineFlags({ title: 'Network', flags: {} });
