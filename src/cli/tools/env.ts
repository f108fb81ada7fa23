import type { Tool } from '../tool.ts';

export const envTools: readonly Tool[] = [];
