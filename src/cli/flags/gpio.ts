import { defineFlags } from '../flag-group.ts';

export const gpioFlags = defineFlags({ title: 'Board', flags: {} });
