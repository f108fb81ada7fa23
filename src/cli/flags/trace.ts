import { defineFlags } from '../flag-group.ts';

export const traceFlags = defineFlags({ title: 'Seeing why', flags: {} });
