import type { Gate, Latch } from '../../model/circuit';

/** A cell in terms of its pins. Other nets are its own. */
export interface YosysCell {
  readonly outputs: readonly string[];
  readonly gates: readonly Gate[];
  readonly latches: readonly Latch[];
  /** Set where an asynchronous reset is modelled as one that is seen at once and stored at the next edge. */
  readonly isApproximate?: boolean;
}

const GATES: Record<string, readonly [string, string] | undefined> = {
  BUF: ['A', '1'],
  NOT: ['A', '0'],
  AND: ['AB', '11'],
  NAND: ['AB', '0- -0'],
  OR: ['AB', '1- -1'],
  NOR: ['AB', '00'],
  XOR: ['AB', '01 10'],
  XNOR: ['AB', '00 11'],
  ANDNOT: ['AB', '10'],
  ORNOT: ['AB', '1- -0'],
  MUX: ['ABS', '1-0 -11'],
  NMUX: ['ABS', '0-0 -01'],
  MUX4: ['ABCDST', '1---00 -1--10 --1-01 ---111'],
  AOI3: ['ABC', '0-0 -00'],
  OAI3: ['ABC', '00- --0'],
  AOI4: ['ABCD', '0-0- 0--0 -00- -0-0'],
  OAI4: ['ABCD', '00-- --00'],
};

function plainLatch(clock: Latch['clock']): YosysCell {
  return { outputs: ['Q'], gates: [], latches: [{ input: 'D', output: 'Q', initial: undefined, clock }] };
}

/** The gate and flip-flop cells that Yosys writes as `.subckt` without a model, such as `$_SDFFE_PP0P_`. */
export function yosysCell(name: string): YosysCell | undefined {
  const simple = GATES[/^\$_([A-Z]+\d?)_$/.exec(name)?.[1] ?? ''];
  if (simple)
    return {
      outputs: ['Y'],
      gates: [{ output: 'Y', inputs: [...simple[0]], cubes: simple[1].split(' '), inverted: false }],
      latches: [],
    };
  if (name === '$_FF_') return plainLatch(undefined);
  if (name === '$_DLATCH_P_') return plainLatch({ kind: 'ah', net: 'E' });
  if (name === '$_DLATCH_N_') return plainLatch({ kind: 'al', net: 'E' });
  const [, kind, edge, reset, value, enable] =
    /^\$_(DFFE?|SDFF|SDFFE|SDFFCE)_([PN])(?:([PN])([01]))?([PN])?_$/.exec(name) ?? [];
  if (!kind) return undefined;
  const level = (polarity: string, active: boolean): string => ((polarity === 'P') === active ? '1' : '0');
  const gates: Gate[] = [];
  const add = (output: string, inputs: string[], cubes: string[]): string =>
    gates[gates.push({ output, inputs, cubes, inverted: false }) - 1].output;
  const withReset = (output: string, net: string): string =>
    reset
      ? add(output, [net, 'R'], value === '1' ? ['1-', `-${level(reset, true)}`] : [`1${level(reset, false)}`])
      : net;
  const isApproximate = reset !== undefined && !kind.startsWith('S');
  const withEnable = (net: string): string =>
    enable ? add('enabled', [net, 'Q', 'E'], [`1-${level(enable, true)}`, `-1${level(enable, false)}`]) : net;
  const input = kind === 'SDFFCE' ? withEnable(withReset('reset', 'D')) : withReset('reset', withEnable('D'));
  if (isApproximate) withReset('Q', 'stored');
  const latch = {
    input,
    output: isApproximate ? 'stored' : 'Q',
    initial: undefined,
    clock: { kind: edge === 'P' ? 're' : 'fe', net: 'C' },
  };
  return { outputs: ['Q'], gates, latches: [latch], isApproximate };
}
