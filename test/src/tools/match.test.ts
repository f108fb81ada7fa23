import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editsFor, outputMatches } from '../../../src/tools/transcripts/match.ts';

const listOf = (...items) => fc.array(fc.constantFrom(...items), { maxLength: 5 });
const patterns = listOf('a', 'b', '', 'a{*}', '{*}b', 'a{*}a', '{*}a{*}', '{...}');
const lines = listOf('a', 'b', '', 'ab', 'aa', 'bab');

test('wildcards mean what the regular expressions for them mean', () => {
  const asRegex = (pattern) => (pattern === '{...}' ? '(.*\n)*' : `${pattern.replaceAll('{*}', '.*')}\n`);
  const property = fc.property(patterns, lines, (expected, actual) => {
    const regex = new RegExp(`^${expected.map(asRegex).join('')}$`);
    expect(outputMatches(expected, actual)).toBe(regex.test(actual.map((line) => `${line}\n`).join('')));
  });
  fc.assert(property, { numRuns: 2000 });
});

test('a diff is empty for a match, and applying it makes one', () => {
  const property = fc.property(patterns, lines, (expected, actual) => {
    const edits = editsFor(expected, actual);
    const withSigns = (signs) => edits.filter(([sign]) => signs.includes(sign)).map(([, text]) => text);
    expect(withSigns(' -')).toEqual(expected);
    expect(outputMatches(withSigns(' +'), actual)).toBe(true);
    expect(withSigns('+-').length === 0).toBe(outputMatches(expected, actual));
  });
  fc.assert(property, { numRuns: 2000 });
});
