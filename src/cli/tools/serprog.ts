import type { Tool } from '../tool.ts';

export const serprogTools: readonly Tool[] = [];
