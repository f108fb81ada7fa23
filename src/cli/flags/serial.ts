import { defineFlags } from '../flag-group.ts';

export const serialFlags = defineFlags({ title: 'Running', flags: {} });
