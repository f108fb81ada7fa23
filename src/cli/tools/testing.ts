import type { Tool } from '../tool.ts';

export const testingTools: readonly Tool[] = [];
