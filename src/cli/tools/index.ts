import type { Tool } from '../tool.ts';
import { envTools } from './env.ts';
import { expoTools } from './expo.ts';
import { lintTool } from './lint.ts';
import { powercutTool } from './powercut.ts';
import { serprogTools } from './serprog.ts';
import { testTool } from './test.ts';

export const TOOLS: readonly Tool[] = [testTool, powercutTool, lintTool, ...expoTools, ...envTools, ...serprogTools];
