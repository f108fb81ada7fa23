import type { ByteString } from '../../../lib/bytes.ts';
import type { Firmware } from '../../shell/firmware.ts';

/** The answer of a query goes into `variable` if one is named. The status is 0 even if the variable refuses it. */
export function printOrSet({ console, env }: Firmware, variable: ByteString | undefined, value: ByteString): number {
  if (variable === undefined) console.println(value);
  else env.set(variable, value);
  return 0;
}
