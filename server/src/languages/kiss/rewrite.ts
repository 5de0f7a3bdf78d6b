import { groupBy } from '../../logic/collections';
import { isDropped, type Machine, type MachineChange, type Row } from '../../model/machine';
import { asField } from '../../model/name-maker';
import { insert, lineEnding, LineIndex, replace, type TextEdit, type Word } from '../../model/text';
import { namesAreCodes } from './machine';
import type { KissLine } from './parse';
import { type CountName, lineSpan, type Sections } from './sections';
import type { TableSyntax } from './table';

export interface KissSource {
  readonly text: string;
  readonly lines: readonly KissLine[];
  readonly sections: Sections;
  readonly table: TableSyntax;
}

/** Turns a change of the machine into edits of its file, and keeps `.p`, `.s`, `.r` and the `.code` lines right. */
export function rewriteKiss(source: KissSource, machine: Machine, change: MachineChange): TextEdit[] {
  return new KissRewriter(source, machine, change).rewrite();
}

class KissRewriter {
  private readonly edits: TextEdit[] = [];
  private readonly index: LineIndex;
  private readonly newline: string;
  private readonly stateOf: Map<string, number>;
  /** Set when states are named by their codes and those are being shortened. */
  private readonly renames: boolean;
  /** Set when the last field of every row starts in one column. */
  private readonly hasColumns: boolean;

  constructor(
    private readonly source: KissSource,
    private readonly machine: Machine,
    private readonly change: MachineChange,
  ) {
    this.index = new LineIndex(source.text);
    this.newline = lineEnding(source.text);
    this.stateOf = new Map(machine.states.map((state, index) => [state.name, index]));
    this.renames = change.shortensCodes === true && namesAreCodes(source.sections, source.table);
    const offsets = source.table.rows.map(({ line: { words } }) => words[words.length - 1].start - words[0].start);
    this.hasColumns = new Set(offsets).size === 1;
  }

  rewrite(): TextEdit[] {
    const remaining = this.change.rows ? this.replaceRows(this.change.rows) : this.rewriteRows();
    const { reset } = this.source.sections;
    if (reset) this.replaceWord(reset.words[1], this.newName(reset.words[1]));
    if (!this.renames) this.rewriteCodes(remaining);
    return this.edits;
  }

  /** Returns the states that the table still names. */
  private rewriteRows(): Set<number> {
    const remaining = new Set<number>();
    let rowCount = 0;
    for (const { line, from, to, toField } of this.source.table.rows) {
      const targets = to.filter((word) => !this.change.remove?.has(this.state(word)));
      if ((from && isDropped(this.change, this.state(from))) || targets.length < Math.min(to.length, 1)) {
        this.deleteLine(line);
        continue;
      }
      rowCount++;
      for (const word of from ? [from, ...targets] : targets) remaining.add(this.survivor(word));
      if (from) this.replaceWord(from, this.newName(from));
      if (to.length > 0) this.replaceWord(toField, [...new Set(targets.map((word) => this.newName(word)))].join(','));
    }
    this.setCount('.p', rowCount);
    this.setCount('.s', remaining.size);
    return remaining;
  }

  /** Each old row gives way to the new rows with its span, and one that stays alone keeps its layout. */
  private replaceRows(rows: readonly Row[]): Set<number> {
    const { table } = this.source;
    const nameOf = (state: number | undefined): string => (state === undefined ? '*' : this.machine.states[state].name);
    const starts = new Set(table.rows.map(({ line }) => line.words[0].start));
    const byPlace = groupBy(rows, ({ span }) =>
      starts.has(span.start) ? span.start : table.rows[0].line.words[0].start,
    );
    for (const { line, inputs, outputs, from, toField } of table.rows) {
      const own = byPlace.get(line.words[0].start) ?? [];
      const isAlike = own[0]?.inputs === inputs && own[0].outputs === outputs && (own[0].from === undefined) === !from;
      if (!isAlike) this.deleteLine(line);
      if (isAlike && from) this.replaceWord(from, nameOf(own[0].from));
      if (isAlike && own[0].to.length > 0) this.replaceWord(toField, nameOf(own[0].to[0]));
      else if (isAlike && this.stateOf.has(toField.text)) this.replaceWord(toField, '*');
      const spelled = own
        .slice(isAlike ? 1 : 0)
        .map((row) => `${row.inputs} ${nameOf(row.from)} ${nameOf(row.to.at(0))} ${row.outputs}`.trim());
      this.insertAfter(line, spelled);
    }
    // Without `.r` the first present state is the start, which may be another now.
    const { reset, startsAnywhere } = this.source.sections;
    const [start] = this.machine.starts;
    const firstNamed = rows
      .toSorted((a, b) => a.span.start - b.span.start)
      .find(({ from }) => from !== undefined)?.from;
    const top = this.index.whole(this.index.lineAt(table.rows[0].line.words[0].start)).start;
    if (!reset && !startsAnywhere && firstNamed !== start)
      this.edits.push(insert(top, `.r ${nameOf(start)}${this.newline}`));
    const remaining = new Set(rows.flatMap(({ from, to }) => [from ?? [], to].flat()));
    this.setCount('.p', rows.length);
    this.setCount('.s', remaining.size);
    return remaining;
  }

  private rewriteCodes(remaining: ReadonlySet<number>): void {
    const { codes } = this.change;
    const { sections } = this.source;
    const uncoded = new Set([...remaining].sort((a, b) => a - b));
    for (const { line, state, code } of sections.codes) {
      if (!remaining.has(this.state(state))) this.deleteLine(line);
      else if (codes) this.replaceWord(code, codes[this.state(state)]);
      uncoded.delete(this.state(state));
    }
    if (!codes || this.change.shortensCodes) return;
    const nameOf = (state: number): string => this.machine.states[state].name;
    const width = [...uncoded].reduce((widest, state) => Math.max(widest, nameOf(state).length), 0);
    const added = [...uncoded].map((state) => `.code ${nameOf(state).padEnd(width)} ${codes[state]}`);
    const endKiss = sections.markers.get('.end_kiss');
    if (sections.markers.has('.start_kiss') && endKiss) this.insertAfter(sections.codes.at(-1)?.line ?? endKiss, added);
    else this.wrap(added);
  }

  /** Puts a bare table inside a model, since SIS rejects `.code` lines anywhere else. */
  private wrap(codeLines: readonly string[]): void {
    const { sections, table, lines } = this.source;
    const { markers, ports } = sections;
    const { name, inputs, outputs } = this.machine;
    const inTable = lines.filter(
      (line) => line.kind === 'count' || line.kind === 'reset' || /^\.(ilb|ob)$/i.test(line.words[0]?.text ?? ''),
    );
    const [firstRow, lastRow] = [table.rows[0].line, table.rows[table.rows.length - 1].line];
    const ordered = [...inTable, firstRow, lastRow].sort((a, b) => a.words[0].start - b.words[0].start);
    const opening = [
      markers.has('.model') ? [] : `.model ${asField(name)}`,
      ports.has('.inputs') || inputs.length === 0 ? [] : `.inputs ${inputs.join(' ')}`,
      ports.has('.outputs') || outputs.length === 0 ? [] : `.outputs ${outputs.join(' ')}`,
      markers.has('.start_kiss') ? [] : '.start_kiss',
    ].flat();
    const top = this.index.whole(this.index.lineAt(ordered[0].words[0].start)).start;
    this.edits.unshift(insert(top, opening.map((line) => line + this.newline).join('')));

    const last = ordered[ordered.length - 1];
    const lastCode = sections.codes.at(-1)?.line;
    const shortEnd = markers.get('.e');
    if (shortEnd) this.deleteLine(shortEnd);
    const closing = [...codeLines, ...(markers.has('.end') ? [] : ['.end'])];
    if (!markers.has('.end_kiss')) this.insertAfter(last, ['.end_kiss']);
    const anchors = [last, markers.get('.end_kiss') ?? last, lastCode ?? last];
    this.insertAfter(anchors.sort((a, b) => b.words[0].start - a.words[0].start)[0], closing);
  }

  private state(word: Word): number {
    return this.stateOf.get(word.text) ?? -1;
  }

  private survivor(word: Word): number {
    return this.change.merge?.get(this.state(word)) ?? this.state(word);
  }

  private newName(word: Word): string {
    const state = this.survivor(word);
    return this.renames && this.change.codes ? this.change.codes[state] : this.machine.states[state].name;
  }

  private setCount(name: CountName, count: number): void {
    const { counts, repeatedCounts } = this.source.sections;
    for (const line of [counts.get(name), ...(repeatedCounts.get(name) ?? [])]) {
      const value = line?.words[1];
      if (value && Number(value.text) !== count) this.replaceWord(value, `${count}`);
    }
  }

  /** Replaces a field. If padding follows it, the padding takes up the change of length. */
  private replaceWord(word: Word, newText: string): void {
    if (newText === word.text) return;
    const padding = /^ +(?=\S)/.exec(this.source.text.slice(word.end, word.end + 200))?.[0].length ?? 0;
    if (padding < (this.hasColumns ? 1 : 2) || this.renames) this.edits.push(replace(word, newText));
    else {
      const padded = `${newText} `.padEnd(word.text.length + padding);
      this.edits.push(replace({ start: word.start, end: word.end + padding }, padded));
    }
  }

  /** Deletes a line, but not a comment on it. */
  private deleteLine(line: KissLine): void {
    const { start } = lineSpan(line);
    const span = line.comment ? { start, end: line.comment.start } : this.index.whole(this.index.lineAt(start));
    this.edits.push(replace(span, ''));
  }

  private insertAfter(line: KissLine, added: readonly string[]): void {
    if (added.length === 0) return;
    const number = this.index.lineAt(line.words[0].start);
    const { end } = this.index.whole(number);
    const text = added.join(this.newline);
    const unterminated =
      end === this.index.content(number).end &&
      !this.edits.some(
        (edit) => edit.end === end && edit.start === this.index.whole(number).start && edit.newText === '',
      );
    this.edits.push(insert(end, unterminated ? this.newline + text : text + this.newline));
  }
}
