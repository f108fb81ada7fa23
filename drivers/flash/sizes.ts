/** `least` and `most` are allowed too. */
export function isPowerOfTwoBetween(value: number, least: number, most: number): boolean {
  return Number.isInteger(Math.log2(value)) && value >= least && value <= most;
}
