import type { Tool } from '../tool.ts';
import { powercutTool } from './powercut.ts';
import { testTool } from './test.ts';

export const testingTools: readonly Tool[] = [testTool, powercutTool];
