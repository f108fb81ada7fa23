import { attempt, BoardError } from '../lib/errors.ts';
import { decodeTextFile } from '../lib/text-file.ts';
import { isBlob, readBlob } from './blob.ts';
import { type CompiledTree, type CompileOptions, compileSource } from './compile.ts';

/** Reads a .dtb or a .dts, told apart by content. Every error names the file. A blob locates nothing. */
export function loadTree(bytes: Uint8Array, options: CompileOptions): CompiledTree {
  const { file } = options;
  if (isBlob(bytes)) {
    const tree = attempt(() => readBlob(bytes));
    if (tree instanceof BoardError) throw new BoardError(`${file}: ${tree.message}`);
    return { ...tree, locate: () => undefined };
  }
  if (bytes.length === 0) throw new BoardError(`${file} is empty, not a devicetree`);
  const text = decodeTextFile(bytes, file);
  if (/[\0-\x08\x0e-\x19\xff]/.test(text.slice(0, 64))) {
    throw new BoardError(`${file} is neither a devicetree blob (.dtb) nor devicetree source (.dts)`);
  }
  return compileSource(text, options);
}
