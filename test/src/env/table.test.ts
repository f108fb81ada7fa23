import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatVariables, parseVariables } from '../../../src/env/format.ts';
import { EnvTable } from '../../../src/env/table.ts';

const anyByte = fc.integer({ min: 1, max: 255 }).map((code) => String.fromCharCode(code));

test('no sequence of operations loses a variable', () => {
  const name = fc.oneof(
    fc.constantFrom('__proto__', 'constructor', 'toString', 'length', '0', '10', '9'),
    fc.string({ unit: fc.constantFrom('a', 'b', 'B', '\xff'), minLength: 1, maxLength: 3 }),
  );
  const step = fc.tuple(fc.constantFrom('enter', 'enter', 'delete', 'fork'), name, fc.string());
  fc.assert(
    fc.property(fc.array(step, { maxLength: 200, size: 'max' }), (steps) => {
      let table = new EnvTable();
      let model = [];
      for (const [action, key, value] of steps) {
        const others = model.filter(([other]) => other !== key);
        if (action === 'enter') {
          table.enter(key, value);
          model = [...others, [key, value]];
        } else if (action === 'delete') {
          expect(table.delete(key)).toBe(others.length < model.length);
          model = others;
        } else {
          const old = table;
          table = old.fork();
          old.enter(key, 'left behind');
        }
        expect(table.find(key)).toBe(model.find(([other]) => other === key)?.[1]);
      }
      model.sort(([a], [b]) => Buffer.compare(Buffer.from(a, 'latin1'), Buffer.from(b, 'latin1')));
      expect(table.sorted()).toEqual(model);
      expect(table.matching('a')).toEqual(model.map(([key]) => key).filter((key) => key[0] === 'a'));
    }),
  );
});

test.each(['\n', '\0'])('any value survives a round trip with the separator %j', (separator) => {
  const value = fc.string({ unit: fc.oneof(anyByte, fc.constantFrom('\\', '\n', '=', ' ')), minLength: 1 });
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.stringMatching(/^[\w.-]{1,8}$/), value)), (variables) => {
      expect(parseVariables(formatVariables(variables, separator), separator)).toEqual(variables);
    }),
  );
});
