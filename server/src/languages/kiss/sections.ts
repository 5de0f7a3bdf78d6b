/** Separates the rows of a KISS2 file from its headers, its codes and the BLIF around it. */
import { getOrAdd } from '../../logic/collections';
import type { Problem } from '../../model/design';
import { type Span, spanOf, type Word } from '../../model/text';
import { figure, quoted } from '../../model/wording';
import { MAX_LINE_LENGTH } from '../lines';
import type { KissLine } from './parse';

export type CountName = '.i' | '.o' | '.p' | '.s';

export interface CodeLine {
  readonly line: KissLine;
  readonly state: Word;
  readonly code: Word;
}

/** The lines of a KISS2 file, sorted by what they are for. */
export interface Sections {
  readonly counts: Map<CountName, KissLine>;
  /** The later lines of a count that is given more than once. */
  readonly repeatedCounts: Map<CountName, KissLine[]>;
  /** The names that each of `.ilb`, `.ob`, `.inputs` and `.outputs` gives. */
  readonly ports: Map<string, Word[]>;
  /** The first of each of `.model`, `.start_kiss`, `.end_kiss`, `.e` and `.end`. */
  readonly markers: Map<string, KissLine>;
  readonly rows: KissLine[];
  readonly codes: CodeLine[];
  reset?: KissLine;
  /** Set when the file says that the machine has no reset, so that it may start in any state. */
  startsAnywhere: boolean;
  /** Set when an `.r` line could not be read, so that the start state is unknown. */
  brokenReset: boolean;
  /** Set when the file also holds gates or latches, as NOVA's and JEDI's full output does. */
  hasLogic: boolean;
  readonly problems: Problem[];
}

const EXPECTED: Record<string, string> = {
  '.i': 'one number, the count of inputs',
  '.o': 'one number, the count of outputs',
  '.p': 'one number, the count of rows',
  '.s': 'one number, the count of states',
  '.r': 'one name, that of the reset state',
  '.code': 'the name of a state and its code',
};
const LOGIC = new Set(['.names', '.latch', '.exdc', '.gate', '.mlatch', '.subckt', '.conn', '.barbuf']);
const HARMLESS = new Set(['.latch_order', '.clock', '.type', '.kiss', '.list']);

function directiveOf(line: KissLine): string {
  return line.words[0].text.toLowerCase().replace(/^\.(in|out)put$/, '$&s');
}

export function lineSpan(line: KissLine): Span {
  return spanOf(line.words[0], line.words.at(-1));
}

export function sortIntoSections(lines: readonly KissLine[]): Sections {
  const sections: Sections = {
    counts: new Map(),
    repeatedCounts: new Map(),
    ports: new Map(),
    markers: new Map(),
    rows: [],
    codes: [],
    startsAnywhere: false,
    brokenReset: false,
    hasLogic: false,
    problems: [],
  };
  let started = false;
  let inLogic = false;
  let continued: Word[] | undefined;
  for (const line of lines) {
    if (line.kind === 'blank') continue;
    if (continued && line.kind === 'row') continued.push(...line.words);
    else if (line.kind === 'row') {
      if (!inLogic) addRow(sections, line, started);
    } else {
      started = true;
      inLogic = LOGIC.has(directiveOf(line)) || (inLogic && directiveOf(line) !== '.start_kiss');
      sections.hasLogic ||= inLogic;
      if (!inLogic || line.kind === 'code' || line.kind === 'marker') addDirective(sections, line);
      continued = line.kind === 'ports' && !inLogic ? sections.ports.get(directiveOf(line)) : [];
    }
    // As in BLIF, a backslash carries a list of names over to the next line.
    if (line.words.at(-1)?.text === '\\') continued?.pop();
    else continued = undefined;
  }
  if (saysNoReset(sections)) return { ...sections, reset: undefined, startsAnywhere: true };
  return sections;
}

/** Yosys names a state by its number, which is -1 for the reset state of a machine that has none. */
function saysNoReset({ reset, rows }: Sections): boolean {
  const isNoState = ({ text }: Word): boolean => text === 's-1';
  return reset !== undefined && isNoState(reset.words[1]) && !rows.some(({ words }) => words.some(isNoState));
}

function addRow(sections: Sections, line: KissLine, started: boolean): void {
  const ended = ['.end_kiss', '.e', '.end'].find((marker) => sections.markers.has(marker));
  if (ended) {
    const message = `This line comes after '${ended}', so it is not part of the table.`;
    sections.problems.push({ code: 'syntax-error', message, span: lineSpan(line) });
  } else if (!started && sections.rows.length === 0 && !/^[01-]+$/.test(line.words[0].text)) {
    const message = "This line is read as a title. Other tools need a '#' before it.";
    sections.problems.push({ code: 'ignored-text', message, span: lineSpan(line) });
  } else sections.rows.push(line);
}

function addDirective(sections: Sections, line: KissLine): void {
  const name = directiveOf(line);
  const span = lineSpan(line);
  const once = (first: KissLine | undefined): KissLine => {
    if (first && first.words[1].text !== line.words[1].text) {
      const related = [{ span: lineSpan(first), message: `The first '${name}'` }];
      sections.problems.push({ code: 'syntax-error', message: `'${name}' is given twice.`, span, related });
      sections.brokenReset ||= name === '.r';
    }
    return first ?? line;
  };
  switch (line.kind) {
    case 'count':
      if (sections.counts.has(name as CountName))
        getOrAdd(sections.repeatedCounts, name as CountName, () => []).push(line);
      sections.counts.set(name as CountName, once(sections.counts.get(name as CountName)));
      break;
    case 'reset':
      sections.reset = once(sections.reset);
      break;
    case 'ports':
      sections.ports.set(name, [...(sections.ports.get(name) ?? []), ...line.words.slice(1)]);
      break;
    case 'code':
      sections.codes.push({ line, state: line.words[1], code: line.words[2] });
      break;
    case 'model':
    case 'marker':
      if (!sections.markers.has(name)) sections.markers.set(name, line);
      break;
    case 'too-long':
      sections.rows.push(line);
      sections.problems.push({
        code: 'syntax-error',
        message: `This line is longer than the limit of ${figure(MAX_LINE_LENGTH)} characters.`,
        span,
      });
      break;
    default:
      sections.brokenReset ||= name === '.r';
      if (Object.hasOwn(EXPECTED, name)) {
        sections.problems.push({ code: 'syntax-error', message: `'${name}' takes ${EXPECTED[name]}.`, span });
      } else if (!HARMLESS.has(name)) {
        const message = `${quoted(line.words[0].text)} is not a KISS2 directive as written, and is passed over.`;
        sections.problems.push({ code: 'ignored-text', message, span });
      }
  }
}

/** The port names that the table gives, or else those of the model around it. */
export function declaredPorts(sections: Sections, side: 'inputs' | 'outputs'): Word[] {
  return sections.ports.get(side === 'inputs' ? '.ilb' : '.ob') ?? sections.ports.get(`.${side}`) ?? [];
}
