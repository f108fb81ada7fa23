import type { ByteString } from '../../../lib/bytes.ts';
import type { Firmware } from '../../shell/firmware.ts';

/** The answer of a query goes into `variable` if one is named. A variable that refuses it does not fail the query. */
export function printOrSet({ console, env }: Firmware, variable: ByteString | undefined, value: ByteString): void {
  if (variable === undefined) console.println(value);
  else env.set(variable, value);
}
