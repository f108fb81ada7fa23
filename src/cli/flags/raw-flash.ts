import { defineFlags } from '../flag-group.ts';

export const rawFlashFlags = defineFlags({ title: 'Flash', flags: {} });
