import type { Tool } from '../tool.ts';

export const expoTools: readonly Tool[] = [];
