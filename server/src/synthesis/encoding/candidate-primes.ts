/** The product terms among which exact encoding chooses. */
import { bitString } from '../../logic/bits';
import { range } from '../../logic/collections';
import type { SymbolicTable } from './symbolic-table';

/** One input vector in one present symbol, with all that the table says about it. */
export interface Point {
  readonly inputs: string;
  readonly from: number | undefined;
  /** The symbols that may be produced. None leaves it free. */
  readonly to: readonly number[];
  readonly outputs: string;
}

/** A cube of inputs and a group of present symbols, which may feed the outputs that are 0 at none of its points. */
export interface CandidatePrime {
  readonly inputs: string;
  /** A mask of the present symbols. */
  readonly group: number;
  readonly points: readonly number[];
  readonly outputs: string;
}

const holds = (cube: string, vector: string): boolean =>
  [...cube].every((bit, at) => bit === '-' || bit === vector[at]);

/** The points of a table. `alike` gives the symbols that will do in place of one. */
export function pointsOf({ rows, symbolCount }: SymbolicTable, alike: (symbol: number) => readonly number[]): Point[] {
  const width = rows[0].inputs.length;
  const sources = rows[0].from === undefined ? [undefined] : range(symbolCount);
  return sources.flatMap((from) =>
    range(2 ** width).map((value): Point => {
      const inputs = bitString(value, width);
      const own = rows.filter((row) => row.from === from && holds(row.inputs, inputs));
      const next = own.find(({ to }) => to !== undefined);
      const outputs = [...rows[0].outputs]
        .map((_, at) => own.find((row) => row.outputs[at] !== '-')?.outputs[at] ?? '-')
        .join('');
      return {
        inputs,
        from,
        to: [...new Set((next?.choices ?? (next?.to === undefined ? [] : [next.to])).flatMap(alike))],
        outputs,
      };
    }),
  );
}

/**
 * The generalized candidate primes (Lin, "Synthesis of VLSI Designs with Symbolic Techniques", section 2.5.2): the
 * cubes that are prime under some encoding and some choice of next symbols. A cube is dropped if a larger one feeds
 * the same outputs and adds no point that could restrict its next-symbol bits. Groups are not enlarged in this way,
 * since a larger group may be harder to put on a face.
 */
export function candidatePrimes(points: readonly Point[], symbolCount: number): CandidatePrime[] {
  const width = points[0].inputs.length;
  const cubes = range(width).reduce(
    (shorter) => shorter.flatMap((cube) => ['0', '1', '-'].map((bit) => cube + bit)),
    [''],
  );
  const groups = points[0].from === undefined ? [0] : range(2 ** symbolCount).slice(1);
  return groups.flatMap((group) => {
    const members = range(points.length).filter((point) => group === 0 || (group >> (points[point].from ?? 0)) & 1);
    const described = new Map(
      cubes.map((inputs) => {
        const inside = members.filter((point) => holds(inputs, points[point].inputs));
        const outputs = [...points[0].outputs]
          .map((_, at) => (inside.some((point) => points[point].outputs[at] === '0') ? '0' : '1'))
          .join('');
        const limits = new Set(
          inside.flatMap((point) => (points[point].to.length > 1 ? `point ${point}` : points[point].to.map(String))),
        );
        return [inputs, { prime: { inputs, group, points: inside, outputs }, limits: limits.size }];
      }),
    );
    const isDominated = ({ prime: { inputs, outputs }, limits }: { prime: CandidatePrime; limits: number }): boolean =>
      range(width).some((at) => {
        const larger = inputs[at] === '-' ? undefined : described.get(`${inputs.slice(0, at)}-${inputs.slice(at + 1)}`);
        return larger?.prime.outputs === outputs && larger.limits === limits;
      });
    return [...described.values()].filter((cube) => !isDominated(cube)).map(({ prime }) => prime);
  });
}
