/** Finds VHDL that is legal but that an engineer would not write. */

const CONSTANT_CONDITIONS: Record<string, RegExp> = {
  '`when true else` or `when false else`': /\bwhen (\( )*(true|false) (\) )*else\b/g,
  '`xor` with `true` or `false`': /\b(true|false) (\) )*xor\b|\bxor (\( )*(true|false)\b/g,
  '`if true` or `if false`': /\b(els)?if (\( )*(true|false) (\) )*then\b/g,
};

export function blemishes(text: string): Map<string, number> {
  const words = text.toLowerCase().match(/--.*|"[^"\n]*"|\w+|\S/g) ?? [];
  const tokens = words.filter((word) => !word.startsWith('--'));
  const spaced = tokens.join(' ');
  const found = new Map<string, number>();
  for (const [name, pattern] of Object.entries(CONSTANT_CONDITIONS))
    found.set(name, spaced.match(pattern)?.length ?? 0);
  return found.set('`if` with equal branches', countEqualBranches(tokens));
}

/** Counts the `if` statements whose last test is idle, because the `else` does the same as the branch before it. */
function countEqualBranches(tokens: readonly string[]): number {
  const open: { testAt?: number; thenAt: number; elseAt?: number }[] = [];
  const impure = new Set(tokens.filter((_, position) => tokens[position - 2] === 'impure'));
  let count = 0;
  tokens.forEach((token, position) => {
    const previous = tokens[position - 1];
    const innermost = open.at(-1);
    // An `if` after a label opens a generate statement here, which does not close with `end if`.
    if (token === 'if' && previous !== 'end' && previous !== ':') open.push({ thenAt: position });
    if (!innermost) return;
    if (token === 'if' || token === 'elsif') innermost.testAt = previous === 'end' ? innermost.testAt : position;
    if (token === 'then') innermost.thenAt = position;
    // The `else` of a conditional assignment follows a condition instead.
    if (token === 'else' && (previous === ';' || previous === 'then')) innermost.elseAt = position;
    if (token !== 'if' || previous !== 'end') return;
    open.pop();
    const { testAt, thenAt, elseAt } = innermost;
    // A test that calls an impure function has to stay, whatever follows it.
    if (tokens.slice(testAt, thenAt).some((name) => impure.has(name))) return;
    if (elseAt && tokens.slice(thenAt + 1, elseAt).join() === tokens.slice(elseAt + 1, position - 1).join()) count++;
  });
  return count;
}
