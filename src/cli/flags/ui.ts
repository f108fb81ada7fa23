import { defineFlags } from '../flag-group.ts';

export const uiFlags = defineFlags({ title: 'Terminal UI', flags: {} });
