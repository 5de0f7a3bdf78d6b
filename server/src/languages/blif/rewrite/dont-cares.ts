import { type Circuit, netsOf, sinksOf } from '../../../model/circuit';
import { renamed } from '../../../model/gates';
import { NameMaker } from '../../../model/name-maker';
import { Refusal } from '../../../model/refusal';
import type { TextEdit } from '../../../model/text';
import { quoted } from '../../../model/wording';
import { type LineEditor, rewriteNetlist } from '../../netlist/rewrite';
import type { Model } from '../models';
import { blifLines, directive, dontCareNetwork } from '../write';

/** Renames an inner net of the don't cares whose name a latch now reads, where it would pass for that latch's don't care. */
function withPrivateNames(circuit: Circuit, oldSinks: readonly string[]): Circuit {
  const { dontCares = [] } = circuit;
  const own = dontCares.map(({ output }) => output);
  const [wasSink, isSink] = [new Set(oldSinks), new Set(sinksOf(circuit))];
  const names = new NameMaker([...netsOf(circuit), ...own]);
  const fresh = new Map(own.filter((net) => isSink.has(net) && !wasSink.has(net)).map((net) => [net, names.make(net)]));
  return { ...circuit, dontCares: dontCares.map((gate) => renamed(gate, (net) => fresh.get(net) ?? net)) };
}

/** Keeps the network after `.exdc` on the sources and sinks that the logic has after a change. */
export function dontCareEdits(
  editor: LineEditor,
  model: Model,
  before: Circuit,
  after: Circuit,
  keepsStates: () => boolean,
): TextEdit[] {
  const statements = model.dontCares ?? [];
  const last = statements.at(-1);
  if (!last) return [];
  const read = new Set(before.dontCares?.flatMap(({ inputs }) => inputs));
  const latch = before.latches.find(({ output }) => read.has(output));
  if (latch && !keepsStates()) {
    const { line } = editor.index.place(statements[0].start);
    throw new Refusal(
      `This would give the latches other values, but the don't cares from line ${line} on depend on ${quoted(latch.output)}.`,
    );
  }
  const old = dontCareNetwork(before);
  const { sources, sinks, gates } = dontCareNetwork(withPrivateNames(after, old.sinks));
  if (old.sources.join(' ') === sources.join(' ') && old.sinks.join(' ') === sinks.join(' ')) return [];
  const lists = [...directive('.inputs', sources), ...directive('.outputs', sinks)];
  const end = editor.linesOf(last.rows.at(-1) ?? last).end;
  return [
    ...statements
      .filter(({ kind }) => kind === 'nets')
      .map((line, position) => editor.replace(line, position === 0 ? lists : [])),
    ...rewriteNetlist(
      { editor, end, lines: blifLines },
      { gates: before.dontCares ?? [], latches: [] },
      { gates, latches: [] },
    ),
  ];
}
