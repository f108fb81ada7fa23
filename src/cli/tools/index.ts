import type { Tool } from '../tool.ts';
import { expoTools } from './expo.ts';
import { testingTools } from './testing.ts';

export const TOOLS: readonly Tool[] = [...testingTools, ...expoTools];
