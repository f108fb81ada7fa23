// The compiler of devicetree source. It runs in three passes, each a file of compiler/: preprocessor.ts does what cpp
// does, parser.ts merges all definitions into one source tree, and linker.ts resolves labels and makes the nodes.
import { type ByteString, toBytes } from '../lib/bytes.ts';
import { IncludeSearch, type ReadFile } from './compiler/includes.ts';
import { Linker } from './compiler/linker.ts';
import { parse } from './compiler/parser.ts';
import { preprocess } from './compiler/preprocessor.ts';
import { SourceFile, type SourceLocation } from './compiler/source-map.ts';
import { named, type SourceNode } from './compiler/source-tree.ts';
import type { Devicetree, DtNode } from './node.ts';

export { errorAt, type SourceLocation } from './compiler/source-map.ts';

export interface CompileOptions {
  /** The source's path: errors name it, and includes are looked for beside it. */
  readonly file: string;
  /** Supplies included files. Without it, a source can include nothing. */
  readonly read?: ReadFile;
  /** Macros that exist before the first line, as with cpp's `-D`. */
  readonly defines?: ReadonlyMap<string, string>;
  /** Lists the labels in `/__symbols__` so that overlays can use them, as dtc's `-@` does. */
  readonly symbols?: boolean;
}

export interface CompiledTree extends Devicetree {
  /**
   * Where a node was first defined, or a property last. A property that the source lacks gives its node's place,
   * and a node that the source lacks gives nothing.
   */
  locate(node: DtNode, property?: ByteString): SourceLocation | undefined;
}

/** Compiles devicetree source to the tree that cpp and dtc would give. Errors read `file:line:column: cause`. */
export function compileSource(source: ByteString, options: CompileOptions): CompiledTree {
  const search = new IncludeSearch(options.file, options.read);
  const text = preprocess(new SourceFile(options.file, source), search, options.defines ?? []);
  const parsed = parse(text, search);
  const linker = new Linker(parsed, text);
  const root = linker.link(options.symbols ?? false);
  return {
    root,
    reservations: parsed.reservations,
    bootCpu: firstCpuId(parsed.root),
    locate(node, property = '') {
      const defined = linker.sources.get(node);
      return defined && text.locate((named(defined.properties, property) ?? defined).position);
    },
  };
}

/** dtc's guess at the boot CPU: the `reg` of the first node that was ever in /cpus, if that is one cell. */
function firstCpuId(root: SourceNode): number {
  const cpu = named(root.children, 'cpus')?.children[0];
  const parts = named(cpu?.properties ?? [], 'reg')?.parts ?? [];
  const reg = toBytes(parts.map((part) => (typeof part === 'string' ? part : '\xff'.repeat(4))).join(''));
  return reg.length === 4 ? reg.readUInt32BE() : 0;
}
