import { type Circuit, netsOf, sinksOf, sourcesOf } from '../../../model/circuit';
import { Refusal } from '../../../model/refusal';
import type { TextEdit } from '../../../model/text';
import { quoted } from '../../../model/wording';
import type { LineEditor } from '../../netlist/rewrite';
import type { Model } from '../models';
import { AT_SINK, AT_SOURCE } from '../references';

function lost(before: readonly string[], after: readonly string[]): Set<string> {
  const left = new Set(after);
  return new Set(before.filter((net) => !left.has(net)));
}

/** Deletes the timing of nets that are gone or no longer at a latch. Refuses where an unknown directive names one. */
export function netDirectiveEdits(editor: LineEditor, model: Model, before: Circuit, after: Circuit): TextEdit[] {
  const [nets, sources, sinks] = [netsOf, sourcesOf, sinksOf].map((some) => lost(some(before), some(after)));
  return model.statements.flatMap((statement) => {
    const { kind, directive, words } = statement;
    const fields = words.slice(1).map(({ text }) => text);
    const named =
      kind === 'unknown'
        ? fields.map((text) => text.slice(text.indexOf('=') + 1)).find((net) => nets.has(net))
        : undefined;
    if (named !== undefined) {
      const { line } = editor.index.place(statement.start);
      throw new Refusal(
        `This would remove ${quoted(named)}, which ${quoted(words[0].text)} in line ${line} names. That directive is not understood.`,
      );
    }
    if (!AT_SOURCE.has(directive) && !AT_SINK.has(directive)) return [];
    const formerEnds = AT_SOURCE.has(directive) ? sources : sinks;
    return nets.has(fields[0]) || formerEnds.has(fields[0]) ? editor.replace(statement) : [];
  });
}
