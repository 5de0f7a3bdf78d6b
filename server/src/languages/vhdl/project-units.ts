/** Tells the project's index which design units a text declares and uses, without the cost of parsing it. */
import type { UnitScanner } from '../language';

const COMMENT = /--.*/g;
const DECLARATION = /\b(?:package|entity|context)\s+(\w+)\s+is\b/gi;
/** The `phases` of `lib.phases.all`, `use lib.phases;` and `work.phases`. */
const USE = /\b\w+\.(\w+)\.\w|\b(?:use\s+\w+|work)\.(\w+)/gi;

function namesIn(text: string, pattern: RegExp): string[] {
  return [...text.replace(COMMENT, '').matchAll(pattern)].map((match) => (match[1] ?? match[2]).toLowerCase());
}

/** VHDL ignores letter case, so a unit's key is its name in lower case. */
export const VHDL_UNITS: UnitScanner = {
  declared: (text) => namesIn(text, DECLARATION),
  used: (text) => namesIn(text, USE),
};
