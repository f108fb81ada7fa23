import { defineFlags } from '../flag-group.ts';

export const diskFlags = defineFlags({ title: 'Disks', flags: {} });
