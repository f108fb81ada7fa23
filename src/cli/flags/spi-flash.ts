import { defineFlags } from '../flag-group.ts';

export const spiFlashFlags = defineFlags({ title: 'Flash', flags: {} });
