export function compileRegex(pattern: string): { match(text: string): unknown } {
  const regex = new RegExp(pattern);
  return { match: (text) => regex.exec(text) };
}
