import { lazy } from '../../../logic/collections';
import type { Circuit } from '../../../model/circuit';
import type { Span, TextEdit } from '../../../model/text';
import type { TableSource } from '../../kiss';
import { LineEditor, rewriteNetlist } from '../../netlist/rewrite';
import { undeclaredSides } from '../inferred-ports';
import type { Model } from '../models';
import { blifLines, directive } from '../write';
import { obsoleteAnnotations } from './annotations';
import { dontCareEdits } from './dont-cares';
import { netDirectiveEdits } from './net-directives';
import { spareModelEdits } from './spare-models';
import { stateCodeEdits } from './state-codes';

/** A circuit with all of the text that a change of it may concern. */
export interface BlifSource {
  readonly text: string;
  readonly models: readonly Model[];
  /** The models that no other uses. */
  readonly roots: readonly Model[];
  readonly model: Model;
  readonly circuit: Circuit;
  readonly approximated: ReadonlySet<Span>;
  readonly table?: TableSource;
}

/** The edits that change a model's logic, and with it every line that refers to what changes. */
export function rewriteBlif(source: BlifSource, after: Circuit, checkStates: () => boolean): TextEdit[] {
  const { model, circuit: before } = source;
  const editor = new LineEditor(source.text);
  const end = model.closing
    ? editor.linesOf(model.closing).start
    : editor.linesOf({ start: model.end, end: model.end }).end;
  const obsolete = obsoleteAnnotations(model);
  const logic = rewriteNetlist({ editor, end, fixed: source.approximated, lines: blifLines, obsolete }, before, after);
  if (logic.length === 0) return [];
  const keepsStates = lazy(checkStates);
  const edits = [
    ...portEdits(editor, model, after),
    ...logic,
    ...netDirectiveEdits(editor, model, before, after),
    ...stateCodeEdits(editor, model, source.table, { before, after, keepsStates }),
    ...dontCareEdits(editor, model, before, after, keepsStates),
  ];
  return [...edits, ...spareModelEdits(editor, source.models, source.roots, edits)];
}

/** Declares ports that were inferred, since other logic would imply others. */
function portEdits(editor: LineEditor, model: Model, circuit: Circuit): TextEdit[] {
  const head = editor.linesOf(model.head);
  const hasModelLine = model.statements[0].kind === 'model';
  const lines = undeclaredSides(model)
    .filter((side) => circuit[side].length > 0)
    .flatMap((side) => directive(`.${side}`, circuit[side]));
  return editor.insert(hasModelLine ? head.end : head.start, lines);
}
