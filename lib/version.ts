import manifest from '../package.json' with { type: 'json' };

export const VERSION: string = manifest.version;

/** The first line of the banner. Lab tools wait for a line of this shape. */
export const SIGN_ON = `U-Boot 2026.10-compatible (sandboard ${VERSION})`;
