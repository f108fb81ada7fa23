export const KEYS = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  home: '\x1b[H',
  end: '\x1b[F',
  pageUp: '\x1b[5~',
  pageDown: '\x1b[6~',
  enter: '\r',
  escape: '\x1b',
  backspace: '\x7f',
  delete: '\x1b[3~',
  f2: '\x1bOQ',
  f3: '\x1bOR',
  f10: '\x1b[21~',
};

/** A menu whose items have the IDs after `id`. */
export function menu(name, id, labels, more = '') {
  const ids = labels.map((_, index) => id + 1 + index).join(' ');
  const strings = labels.map((label) => `"${label}"`).join(', ');
  return `${name} { type = "menu"; id = <${id}>; title = "${name}"; item-id = <${ids}>; item-label = ${strings}; ${more} };`;
}

export function textline(name, id, maxChars) {
  return `${name} { type = "textline"; id = <${id}>; edit-id = <${id + 1}>; title = "${name}"; max-chars = <${maxChars}>; };`;
}

/** The nodes of a layout that has a scene for each of `scenes`. */
export function layout(scenes, strings = '') {
  const nodes = scenes.map(
    (body, n) => `s${n} { id = <${9000 + n}>; title = "Page ${n}"; prompt = "Prompt ${n}"; ${body} };`,
  );
  return `scenes { ${nodes.join('\n')} }; strings { ${strings} };`;
}

/** The options of a board that comes with this layout. */
export function boardWithLayout(nodes, otherNodes = '') {
  return { tree: Buffer.from(`/dts-v1/; / { cedit { compatible = "sandboard,cedit"; ${nodes} }; ${otherNodes} };`) };
}
