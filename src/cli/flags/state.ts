import { defineFlags } from '../flag-group.ts';

export const stateFlags = defineFlags({ title: 'State', flags: {} });
