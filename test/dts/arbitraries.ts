import fc from 'fast-check';

const joined = (item, maxLength, separator = ' ', minLength = 0) =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(separator));
const words = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(' '));

const literal = fc.oneof(
  fc.nat(70).map(String),
  fc.nat(600).map((value) => `0${value.toString(8)}`),
  fc.bigInt(0n, 2n ** 64n - 1n).map((value) => `0x${value.toString(16)}ULL`),
  fc.constantFrom("'a'", "'\\n'", "'\\''", "'\\xff'", "'\\101'", "'\"'"),
);
const OPERATORS = '+ - * & | ^ << >> < > <= >= == != && ||'.split(' ');

/** Mostly without parentheses, so that precedence decides. */
export const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    literal,
    words(tie('expression'), fc.constantFrom(...OPERATORS), tie('expression')),
    words(tie('expression'), fc.constantFrom('/ 7', '% 10', '/ 0x100000001')),
    words(fc.constantFrom('-', '~', '!'), tie('expression')),
    words('(', tie('expression'), ')'),
    words(tie('expression'), '?', tie('expression'), ':', tie('expression')),
  ),
}));

const character = fc.constantFrom(
  ..."ab/*#'",
  '\\n',
  '\\"',
  '\\\\',
  '\\0',
  '\\x4',
  '\\177',
  '\\q',
  '\\a\\b\\f\\v\\r\\t',
);
const cell = fc.nat(300).map(String);
const value = fc.oneof(
  joined(character, 5, '').map((text) => `"${text}"`),
  words('<', joined(fc.oneof(cell, fc.constant('&?')), 4), '>'),
  words('/bits/', fc.constantFrom('8', '16', '64'), '<', joined(fc.constantFrom('1', '(-2)', '0xff'), 3), '>'),
  words('[', joined(fc.constantFrom('00', 'a1B2', 'ff'), 3), ']'),
);
const propertyName = fc.constantFrom('reg', 'eg', '#size-cells', 'a,b', 'status', 'x.y+z', '0');
const nodeName = fc.constantFrom('a', 'b', 'c@1', 'c@2,0', 'cpus');
const assignment = fc.option(joined(value, 3, ', ', 1)).map((values) => (values ? ` = ${values};` : ';'));

/** `#?` stands for a new label, and `&?` for a reference to some label. */
function body(depth, { deletions, omissions }) {
  const named = (name, rest, deletion) =>
    fc
      .uniqueArray(fc.tuple(name, rest, fc.nat(5)), { maxLength: 3, selector: ([key]) => key })
      .map((all) => all.map(([key, text, dice]) => (deletions && dice === 5 ? `${deletion} ${key};` : text(key))));
  const properties = named(
    propertyName,
    assignment.map((text) => (key) => key + text),
    '/delete-property/',
  );
  if (depth === 0) return properties.map((all) => `{ ${all.join('\n')} };`);
  const prefix = fc.constantFrom('', '#?', '#? #?', ...(omissions ? ['#? /omit-if-no-ref/'] : []));
  const child = fc.tuple(prefix, body(depth - 1, { deletions, omissions }));
  const children = named(
    nodeName,
    child.map(
      ([before, text]) =>
        (key) =>
          `${before} ${key} ${text}`,
    ),
    '/delete-node/',
  );
  return fc.tuple(properties, children).map((all) => `{ ${all.flat().join('\n')} };`);
}

function withLabels(text, picks, stem, foreign) {
  const labels = [...foreign];
  let used = 0;
  const labelled = text.replaceAll('#?', () => `${labels[labels.push(stem + labels.length) - 1]}:`);
  return labelled.replaceAll('&?', () => `&${labels[picks[used++ % picks.length] % labels.length]}`);
}

const picks = fc.array(fc.nat(), { minLength: 8, maxLength: 8 });

/** Not always valid: a reference may name a node that has been deleted. */
export function treeSource({ plugin = false } = {}) {
  const later = body(2, { deletions: true, omissions: true });
  const statement = fc.oneof(
    words('/', later),
    words(fc.constantFrom('&kept', '&{/kept}', '#? &kept', '&?', ...(plugin ? ['&outside'] : [])), later),
    words('/ { kept { path = "x", &?, <&?>; }; };'),
  );
  const first = body(2, { deletions: false, omissions: true });
  const source = words(
    `/dts-v1/; ${plugin ? '/plugin/;' : ''} /`,
    first,
    '/ { kept: kept { }; };',
    joined(statement, 3),
  );
  return fc.tuple(source, picks).map(([text, chosen]) => withLabels(text, chosen, 'l', ['kept']));
}

/** A base and an overlay for it. The overlay's nodes have names of their own, so no node gets two phandles. */
export function baseAndOverlay() {
  const plain = body(2, { deletions: false, omissions: false });
  const base = words('/dts-v1/; /', plain, '/ { one: one { two: two@2 { reg = <2>; }; }; };');
  const fragments = fc.array(words(fc.constantFrom('&one', '&two', '&{/}', '&{/one/two}'), plain), {
    minLength: 1,
    maxLength: 3,
  });
  const rename = (text, index) => text.replace(/ (a|b|c|cpus)(@\S+)? \{/g, ` $1-${index}$2 {`);
  return fc.tuple(base, fragments, picks).map(([baseText, texts, chosen]) => ({
    base: withLabels(baseText, chosen, 'l', ['one']),
    overlay: withLabels(`/dts-v1/; /plugin/; ${texts.map(rename).join('\n')}`, chosen, 'o', ['one', 'two']),
  }));
}

/** `bytes` with a few of its bytes replaced by `replacements`, removed or repeated. */
export function mutationsOf(bytes, replacements, { keepLength = false } = {}) {
  const edit = fc.tuple(fc.nat(bytes.length - 1), replacements, fc.nat(keepLength ? 0 : 2), fc.nat(20));
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => {
    const result = [...bytes];
    for (const [at, byte, kind, count] of edits) {
      if (kind === 0) result[at] = byte;
      else result.splice(at, kind === 1 ? count : 0, ...(kind === 1 ? [] : result.slice(at, at + count)));
    }
    return Buffer.from(result);
  });
}
