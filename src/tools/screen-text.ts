const ESCAPES = /\x1b\[[0-9;?]*[A-Za-z]|\x1b[78]/g;

/** The text that stays on a terminal: without escape sequences, and without what a carriage return overwrote. */
export function onScreen(text: string): string {
  if (!/[\r\x1b]/.test(text)) return text;
  const lastWritten = (line: string): string => line.split('\r').findLast((part) => part !== '') ?? '';
  return text.replace(ESCAPES, '').split('\n').map(lastWritten).join('\n');
}
