import type { Tool } from '../tool.ts';
import { envTools } from './env.ts';
import { expoTools } from './expo.ts';
import { lintTool } from './lint.ts';
import { serprogTools } from './serprog.ts';
import { testingTools } from './testing.ts';

export const TOOLS: readonly Tool[] = [...testingTools, lintTool, ...expoTools, ...envTools, ...serprogTools];
