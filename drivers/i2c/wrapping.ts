/**
 * Follows an address counter that starts at `start` and wraps at `size`, for `length` bytes. `visit` gets each
 * unbroken run: where it is in the chip, and its `from` and `to` within the transfer.
 */
export function forEachRun(
  start: number,
  length: number,
  size: number,
  visit: (offset: number, from: number, to: number) => void,
): void {
  for (let from = 0; from < length; ) {
    const offset = (start + from) % size;
    const to = Math.min(length, from + size - offset);
    visit(offset, from, to);
    from = to;
  }
}
