/** The ISCAS bench format: one port, gate or flip-flop a line. */
import grammar from '../../../../grammars/bench.ohm-bundle';
import { bitString } from '../../logic/bits';
import { range } from '../../logic/collections';
import { type Circuit, type Gate, netsOf } from '../../model/circuit';
import type { Design, SourceCircuit } from '../../model/design';
import { NameMaker } from '../../model/name-maker';
import { spanOf, type Word } from '../../model/text';
import { counted, quoted } from '../../model/wording';
import type { Language, ReadContext } from '../language';
import { NetlistBuilder } from '../netlist/builder';
import { classifier, type Fields, splitFields } from '../netlist/fields';
import { LineEditor, rewriteNetlist } from '../netlist/rewrite';
import { benchLines, writeBench } from './write';

const classify = classifier<'input' | 'output' | 'gate'>(grammar);
const TOKEN = /[(),=]|[^\s\u200b\p{Cc}(),=]+/gu;
const MAX_TABLE_INPUTS = 12;

const isPunctuation = ({ text }: Word): boolean => /^[(),=]$/.test(text);

function shapeOf({ words }: Fields): string {
  const shape = words
    .map((word) => (isPunctuation(word) || /^(in|out)put$/i.test(word.text) ? `${word.text.toLowerCase()} ` : 'n '))
    .join('');
  return shape.replace(/(n , )+/g, 'n , ');
}

/** The cover of a gate of some type, or `undefined` if there is no such gate with so many inputs. */
function coverOf(type: string, width: number, table: string | undefined): Pick<Gate, 'cubes' | 'inverted'> | undefined {
  const minterms = (isOne: (value: number) => boolean): string[] =>
    range(2 ** width)
      .filter(isOne)
      .map((value) => [...bitString(value, width)].reverse().join(''));
  if (width === 0 && type !== 'LUT')
    return ['VDD', 'GND'].includes(type) ? { cubes: type === 'VDD' ? [''] : [], inverted: false } : undefined;
  if (type === 'AND' || type === 'NAND') return { cubes: ['1'.repeat(width)], inverted: type === 'NAND' };
  if (type === 'OR' || type === 'NOR') return { cubes: ['0'.repeat(width)], inverted: type === 'OR' };
  if (width === 1 && ['NOT', 'INV', 'BUF', 'BUFF'].includes(type))
    return { cubes: [type.startsWith('BUF') ? '1' : '0'], inverted: false };
  if (width === 3 && type === 'MUX') return { cubes: ['11-', '0-1'], inverted: false };
  if (width > MAX_TABLE_INPUTS) return undefined;
  if (['XOR', 'XNOR', 'NXOR'].includes(type))
    return { cubes: minterms((value) => value.toString(2).split('1').length % 2 === 0), inverted: type !== 'XOR' };
  if (type !== 'LUT' || !/^0x[\da-f]+$/i.test(table ?? '')) return undefined;
  return { cubes: minterms((value) => ((BigInt(table ?? 0) >> BigInt(value)) & 1n) === 1n), inverted: false };
}

function addGate(builder: NetlistBuilder, line: Fields): void {
  const [output, , type, table] = line.words;
  const open = line.words.findIndex(({ text }) => text === '(');
  const operands = open < 0 ? [] : line.words.slice(open).filter((word) => !isPunctuation(word));
  const [kind, span] = [type.text.toUpperCase(), spanOf(line)];
  const cover = coverOf(kind, operands.length, table?.text);
  // ABC writes a plain flip-flop as DFFRSE with its other four pins tied to gnd.
  const isLatch = /^DFF[01]?$/.test(kind)
    ? operands.length === 1
    : kind === 'DFFRSE' && operands.length === 5 && operands.slice(1).every(({ text }) => text === 'gnd');
  if (isLatch)
    builder.latches.push({
      output: builder.drive(output, 'latch'),
      input: builder.use(operands[0]),
      initial: kind === 'DFF1',
      span,
    });
  else if (cover)
    builder.gates.push({
      output: builder.drive(output, 'gate'),
      inputs: operands.map((net) => builder.use(net)),
      ...cover,
      span,
    });
  else
    builder.giveUp(
      {
        code: 'syntax-error',
        message: `There is no gate ${quoted(type.text)} with ${counted(operands.length, 'input')}.`,
        span: spanOf(type),
      },
      [output, ...operands],
    );
}

/** As in ABC, the nets `vdd` and `gnd` need no driver. */
function addConstants(builder: NetlistBuilder): void {
  for (const output of builder.undriven().filter((net) => net === 'vdd' || net === 'gnd')) {
    builder.assumeDriver(output, 'gate');
    builder.gates.push({ output, inputs: [], cubes: output === 'vdd' ? [''] : [], inverted: false });
  }
}

function read(text: string, { name, budget }: ReadContext): Design {
  const { lines, comments } = splitFields(text, TOKEN, false, budget);
  const builder = new NetlistBuilder();
  for (const line of lines) {
    const kind = line.words.length > 20_000 ? 'malformed' : classify(shapeOf(line));
    if (kind === 'input') builder.addInput(line.words[2]);
    else if (kind === 'output') builder.outputs.push(builder.use(line.words[2]));
    else if (kind === 'gate') addGate(builder, line);
    else if (line === lines[0] && lines.length > 1 && !line.words.some(({ text }) => '(='.includes(text))) {
      builder.problems.push({
        code: 'ignored-text',
        message: "This line is read as a title. Other tools need a '#' before it.",
        span: spanOf(line),
      });
    } else {
      const message = "A line is 'INPUT(net)', 'OUTPUT(net)' or 'net = GATE(net, ...)'.";
      builder.giveUp(
        { code: 'syntax-error', message, span: spanOf(line) },
        line.words.filter((word) => !isPunctuation(word)),
      );
    }
  }
  addConstants(builder);
  builder.checkDrivers();
  const circuit = lines.length > 0 ? builder.finish(name, spanOf(lines[0])) : undefined;
  const sourceOf = (before: Circuit): SourceCircuit => ({
    circuit: before,
    rewrite(changed) {
      const names = new NameMaker(netsOf(changed));
      const hasDff1 = before.latches.some(({ initial }) => initial);
      return rewriteNetlist(
        { editor: new LineEditor(text), end: text.length, lines: (part) => benchLines(part, names, hasDff1) },
        before,
        changed,
      );
    },
  });
  const scopes = [{ name, span: { start: 0, end: text.length }, nets: builder.nets() }];
  return { comments, problems: builder.problems, machines: [], circuits: circuit ? [sourceOf(circuit)] : [], scopes };
}

export const bench: Language = {
  id: 'bench',
  extensions: ['.bench'],
  checkSyntax: read,
  read,
  writeCircuit: writeBench,
};
