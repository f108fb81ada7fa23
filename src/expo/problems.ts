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

  add(severity: Severity, node: DtNode, property: string | undefined, cause: string, code?: ErrorCode): undefined {
    this.list.push({ severity, node, property, cause, code });
  }

  /** A number that the node must have. */
  require(node: DtNode, property: string): number | undefined {
    return node.u32(property) ?? this.add('fatal', node, property, `${property} is missing`, 'ENOENT');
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
