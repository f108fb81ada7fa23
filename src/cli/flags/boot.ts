import { defineFlags } from '../flag-group.ts';

export const bootFlags = defineFlags({ title: 'Booting', flags: {} });
