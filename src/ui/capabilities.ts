export type Variables = Readonly<Record<string, string | undefined>>;

export interface Capabilities {
  /** The terminal description to use. */
  readonly terminfo: string;
  readonly colors: 0 | 8 | 256;
  /** Whether it has the symbols of Unicode, beyond the lines of a VT100. */
  readonly symbols: boolean;
  readonly mouse: boolean;
}

function colorsOf(term: string, env: Variables): Capabilities['colors'] {
  if (env.NO_COLOR || /-m(ono)?$/.test(term)) return 0;
  if (env.COLORTERM || /256|direct|kitty|alacritty|foot|ghostty|wezterm/.test(term)) return 256;
  return 8;
}

/** What the terminal can do, by the usual environment variables. */
export function capabilitiesOf(env: Variables): Capabilities {
  const term = env.TERM ?? '';
  if (/^vt\d/.test(term)) return { terminfo: 'vt100', colors: 0, symbols: false, mouse: false };
  return {
    terminfo: term === 'linux' ? 'linux' : 'xterm-256color',
    colors: colorsOf(term, env),
    symbols: term !== 'linux' && /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || ''),
    mouse: term !== 'linux',
  };
}
