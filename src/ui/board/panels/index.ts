import type { PanelFactory } from '../panel.ts';
import { busPanel } from './bus.ts';
import { cmosPanel } from './cmos.ts';
import { environmentPanel } from './environment.ts';
import { flashPanel } from './flash.ts';
import { gpioPanel } from './gpio.ts';

/** In the order on the screen. When not all fit, the last ones wait behind F2. */
export const PANELS: readonly PanelFactory[] = [flashPanel, environmentPanel, cmosPanel, busPanel, gpioPanel];
