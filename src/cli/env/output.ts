export interface Output {
  readonly json?: boolean | undefined;
}

/** Prints `value` under `--json`, and else `text`. It waits, since an exit would cut off what a pipe has not taken. */
export function printResult({ json }: Output, value: unknown, text: Uint8Array): Promise<void> {
  return new Promise((resolve) => {
    const output = json ? `${JSON.stringify(value, undefined, 2)}\n` : text;
    process.stdout.write(output, (error) => {
      if (!error) resolve();
    });
  });
}
