const CONTEXT_CHARACTERS = 100;
const BASE = 37n;
const END_OF_FILE = '\uffff';

/**
 * For each of some lines, counted from 1, the `primaryLocationLineHash` by which GitHub knows a finding again after it
 * has moved. This is the definition in GitHub's upload action, which warns of any other value: a polynomial over the
 * hundred characters from the line's start, blanks left out, and then the line's rank among those that have the same.
 */
export function lineFingerprints(text: string, wanted: ReadonlySet<number>): Map<number, string> {
  const dense = text.replace(/\r\n?/g, '\n').replace(/[ \t]/g, '') + END_OF_FILE;
  const ranks = new Map<string, number>();
  const fingerprints = new Map<number, string>();
  let start = 0;
  for (const [index, line] of dense.split('\n').entries()) {
    if (fingerprints.size === wanted.size) break;
    const context = dense.slice(start, start + CONTEXT_CHARACTERS);
    const rank = (ranks.get(context) ?? 0) + 1;
    ranks.set(context, rank);
    if (wanted.has(index + 1)) fingerprints.set(index + 1, `${polynomial(context).toString(16)}:${rank}`);
    start += line.length + 1;
  }
  return fingerprints;
}

/** In 64 bits, with zeros past the end of the file. */
function polynomial(context: string): bigint {
  const padded = context.padEnd(CONTEXT_CHARACTERS, '\0');
  let value = 0n;
  for (let index = 0; index < padded.length; index++) {
    value = BigInt.asUintN(64, value * BASE + BigInt(padded.charCodeAt(index)));
  }
  return value;
}
