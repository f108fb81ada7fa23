import { defineFlags } from '../flag-group.ts';

export const mediaFlags = defineFlags({ title: 'Screen and sound', flags: {} });
