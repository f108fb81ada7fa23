import { encodeUtf8 } from '../lib/bytes.ts';
import common from './boards/common.dtsi?raw';
import sandbox from './boards/sandbox.dts?raw';
import test from './boards/test.dts?raw';
import { compileSource } from './compile.ts';
import type { DtNode } from './node.ts';

export type ShippedBoard = 'sandbox' | 'test';

const INCLUDES = new Map([['common.dtsi', common]]);

function compileOnce(file: string, source: string): () => DtNode {
  let root: DtNode | undefined;
  const read = (path: string): Uint8Array | undefined => {
    const text = INCLUDES.get(path);
    return text === undefined ? undefined : Buffer.from(text);
  };
  return () => {
    root ??= compileSource(encodeUtf8(source), { file, read }).root;
    return root.clone();
  };
}

/** Each call gives a new copy of the board's tree. */
export const SHIPPED_BOARDS: Readonly<Record<ShippedBoard, () => DtNode>> = {
  sandbox: compileOnce('sandbox.dts', sandbox),
  test: compileOnce('test.dts', test),
};
