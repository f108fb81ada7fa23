import type { CompiledTree } from '../../dts/compile.ts';
import type { DtNode } from '../../dts/node.ts';
import type { ErrorCode } from '../../lib/errors.ts';

/**
 * `fatal`: there is no menu to show. `mistake`: it loads, as on a board, but will misbehave. `advice`: it works
 * here, and may not on a board.
 */
export type Severity = 'fatal' | 'mistake' | 'advice';

export interface Problem {
  readonly severity: Severity;
  readonly node: DtNode;
  readonly property: string | undefined;
  readonly cause: string;
  /** What U-Boot reports, if it is fatal. */
  readonly code?: ErrorCode;
}

/** What is wrong with a layout, in the order in which it was found. */
export class Problems {
  readonly list: Problem[] = [];

  fatal(node: DtNode, property: string | undefined, cause: string, code?: ErrorCode): void {
    this.list.push({ severity: 'fatal', node, property, cause, code });
  }

  mistake(node: DtNode, property: string | undefined, cause: string): void {
    this.list.push({ severity: 'mistake', node, property, cause });
  }

  advice(node: DtNode, property: string | undefined, cause: string): void {
    this.list.push({ severity: 'advice', node, property, cause });
  }

  /** A number that the node must have. */
  require(node: DtNode, property: string): number | undefined {
    const value = node.u32(property);
    if (value === undefined) this.fatal(node, property, `${property} is missing`, 'ENOENT');
    return value;
  }
}

/** `file:line:column: node: cause`, or only the file's name in front when it is a blob. */
export function describeProblem(
  { node, property, cause }: Problem,
  file: string,
  locate: CompiledTree['locate'],
): string {
  const at = locate(node, property);
  return `${at ? `${at.file}:${at.line}:${at.column}` : file}: ${node.path}: ${cause}`;
}
