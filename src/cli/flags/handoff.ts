import { defineFlags } from '../flag-group.ts';

export const handoffFlags = defineFlags({ title: 'Handoff', flags: {} });
