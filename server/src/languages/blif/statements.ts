/** The meaning of BLIF's statements, as ports, gates and latches of a netlist. */
import type { Gate } from '../../model/circuit';
import { spanOf } from '../../model/text';
import { counted, quoted } from '../../model/wording';
import { strayCharacter } from '../cube-field';
import type { NetlistBuilder } from '../netlist/builder';
import type { Statement } from './models';

const EXPECTED: Record<string, string | undefined> = {
  '.search': 'the name of a file',
  '.names': 'its inputs and then its output',
  '.latch':
    "an input, an output, perhaps a kind ('re', 'fe', 'ah', 'al' or 'as') with a clock, and perhaps an initial value from 0 to 3",
  '.subckt': 'the name of a model and its connections',
  '.gate': 'the name of a cell and its connections',
  '.conn': 'two nets',
  '.barbuf': 'two nets',
};

/** Adds any statement but an instance. */
export function addStatement(builder: NetlistBuilder, statement: Statement): void {
  const { kind, directive, words, rows } = statement;
  const nets = words.slice(1);
  const span = spanOf(statement, rows.at(-1));
  switch (kind) {
    case 'nets':
      for (const net of nets) {
        if (directive === '.outputs') builder.outputs.push(builder.use(net));
        else builder.addInput(net);
      }
      return;
    case 'names': {
      const inputs = nets.slice(0, -1).map((net) => builder.use(net));
      builder.gates.push({
        output: builder.drive(nets[nets.length - 1], 'gate'),
        inputs,
        ...coverOf(builder, statement, inputs.length),
        span,
      });
      return;
    }
    case 'latch': {
      const clock =
        nets.length >= 4
          ? { kind: nets[2].text, net: nets[3].text === 'NIL' ? undefined : builder.use(nets[3]) }
          : undefined;
      const initial = { 0: false, 1: true }[nets.length % 2 === 1 ? nets[nets.length - 1].text : ''];
      builder.latches.push({
        input: builder.use(nets[0]),
        output: builder.drive(nets[1], 'latch'),
        initial,
        clock,
        span,
      });
      return;
    }
    case 'connection':
      builder.gates.push({
        inputs: [builder.use(nets[0])],
        output: builder.drive(nets[1], 'gate'),
        cubes: ['1'],
        inverted: false,
        span,
      });
      return;
    case 'row':
      return builder.giveUp({ code: 'syntax-error', message: "This row has no '.names' above it.", span }, words);
    case 'malformed':
      return builder.giveUp(
        {
          code: 'syntax-error',
          message: `'${directive}' takes ${EXPECTED[directive] ?? 'nothing more'}.`,
          span: spanOf(statement),
        },
        nets,
      );
    case 'unknown':
      builder.problems.push({
        code: 'ignored-text',
        message: `${quoted(words[0].text)} is not a directive that is understood, and is passed over.`,
        span,
      });
      return;
    default:
  }
}

function coverOf(builder: NetlistBuilder, { rows }: Statement, width: number): Pick<Gate, 'cubes' | 'inverted'> {
  const value = rows.at(0)?.words.at(-1)?.text;
  const cubes = rows.flatMap((row) => {
    const output = row.words[row.words.length - 1];
    // SIS takes 2 for a dash.
    const cube = row.cube
      .map(({ text }) => text)
      .join('')
      .replaceAll('2', '-');
    const [stray] = row.cube.flatMap(
      (piece) => strayCharacter({ ...piece, text: piece.text.replaceAll('2', '-') }, '01-', 'An input cube') ?? [],
    );
    const hasItsFields = row.words.length === row.cube.length + 1 && (cube === '') === (width === 0);
    if (!hasItsFields || !/^[01]$/.test(output.text)) {
      builder.fault({
        code: 'syntax-error',
        message: `A row here is ${width === 0 ? '' : 'an input cube and then '}0 or 1.`,
        span: spanOf(row),
      });
    } else if (output.text !== value && (value === '0' || value === '1')) {
      builder.fault({
        code: 'syntax-error',
        message: `The rows of one gate must all end in the same value, and the first ends in ${value}.`,
        span: output,
      });
    } else if (stray) builder.fault(stray);
    else if (cube.length !== width) {
      builder.fault({
        code: 'wrong-width',
        message: `The gate has ${counted(width, 'input')}, but this row gives ${cube.length}.`,
        span: spanOf(row.cube[0], row.cube.at(-1)),
      });
    } else return cube;
    return [];
  });
  return { cubes, inverted: value === '0' };
}
