import type { ByteString } from '../../lib/bytes.ts';
import { BoardError } from '../../lib/errors.ts';

/** Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function errorAt({ file, line, column }: SourceLocation, cause: string): BoardError {
  return new BoardError(`${file}:${line}:${column}: ${cause}`);
}

export class SourceFile {
  /** From `offset` on, the text is said to come from `line` of `file`, as cpp's line markers do. */
  readonly markers: { offset: number; file: string; line: number }[] = [];

  constructor(
    readonly path: string,
    readonly text: ByteString,
  ) {}

  locate(offset: number): SourceLocation {
    const start = this.markers.findLast((marker) => marker.offset <= offset) ?? { offset: 0, file: this.path, line: 1 };
    const lines = this.text.slice(start.offset, offset).split('\n');
    // The later bytes of a UTF-8 character take no column.
    const column = (lines.at(-1) ?? '').replace(/[\x80-\xbf]/g, '').length + 1;
    return { file: start.file, line: start.line + lines.length - 1, column };
  }
}

interface Piece {
  readonly start: number;
  readonly file: SourceFile;
  readonly offset: number;
  /** All of a macro's expansion is placed at the macro's name. */
  readonly verbatim: boolean;
}

/** The preprocessor's output, which remembers where each of its characters came from. */
export class MappedText {
  text: ByteString = '';
  readonly #first: Piece;
  readonly #pieces: Piece[] = [];

  constructor(file: SourceFile) {
    this.#first = { start: 0, file, offset: 0, verbatim: false };
  }

  copy(file: SourceFile, from: number, to: number): void {
    this.#pieces.push({ start: this.text.length, file, offset: from, verbatim: true });
    this.text += file.text.slice(from, to);
  }

  insert(file: SourceFile, offset: number, text: ByteString): void {
    this.#pieces.push({ start: this.text.length, file, offset, verbatim: false });
    this.text += text;
  }

  fileAt(position: number): SourceFile {
    return this.#pieceAt(position).file;
  }

  locate(position: number): SourceLocation {
    const { start, file, offset, verbatim } = this.#pieceAt(position);
    return file.locate(verbatim ? offset + position - start : offset);
  }

  error(position: number, cause: string): BoardError {
    return errorAt(this.locate(position), cause);
  }

  #pieceAt(position: number): Piece {
    return this.#pieces.findLast((piece) => piece.start <= position) ?? this.#first;
  }
}
