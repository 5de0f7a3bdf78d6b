import type { Problem } from '../../model/design';
import { replace, spanOf, type Word } from '../../model/text';
import { counted, quoted } from '../../model/wording';
import { commonWidth, strayCharacter } from '../cube-field';
import { type CountName, declaredPorts, type Sections } from './sections';
import type { TableSyntax } from './table';

/** Checks what the directives say against the table. Counts that a broken row leaves open are not checked. */
export function checkHeaders(sections: Sections, table: TableSyntax): Problem[] {
  if (table.rows.length === 0) return [];
  const whole = table.broken.length === 0;
  return [
    ...checkCount(sections, '.i', table.inputCount, 'input'),
    ...checkCount(sections, '.o', table.outputCount, 'output'),
    ...(whole ? checkCount(sections, '.p', table.rows.length, 'row') : []),
    ...(whole ? checkCount(sections, '.s', table.mentions.size, 'state') : []),
    ...checkNames(declaredPorts(sections, 'inputs'), table.inputCount, 'input', sections.hasLogic),
    ...checkNames(declaredPorts(sections, 'outputs'), table.outputCount, 'output', sections.hasLogic),
    ...(whole ? checkStateNames(sections, table) : []),
    ...checkCodes(sections),
  ];
}

function checkCount(sections: Sections, name: CountName, actual: number, noun: string): Problem[] {
  const [directive, value] = sections.counts.get(name)?.words ?? [];
  if (!value || Number(value.text) === actual) return [];
  const correction = { title: `Change to '${directive.text} ${actual}'`, edit: replace(value, `${actual}`) };
  return [
    {
      code: 'header-mismatch',
      message: `'${directive.text}' says ${value.text}, but the table has ${counted(actual, noun)}.`,
      span: spanOf(directive, value),
      // Correcting one of two equal headers would make them contradict each other.
      correction: sections.repeatedCounts.has(name) ? undefined : correction,
    },
  ];
}

function checkNames(names: readonly Word[], actual: number, noun: string, hasLogic: boolean): Problem[] {
  // A model with latches may list its clock among the inputs.
  if (names.length === 0 || names.length === actual || hasLogic) return [];
  const message = `This names ${counted(names.length, noun)}, but the table has ${actual}.`;
  return [{ code: 'header-mismatch', message, span: spanOf(names[0], names.at(-1)) }];
}

function checkStateNames(sections: Sections, table: TableSyntax): Problem[] {
  const named = [sections.reset?.words[1] ?? [], sections.codes.map(({ state }) => state)].flat();
  return named
    .filter((state) => !table.mentions.has(state.text))
    .map((state) => ({ code: 'unknown-state', message: `No row names a state ${quoted(state.text)}.`, span: state }));
}

function codeWidth(sections: Sections): number {
  const widths = sections.codes.map(({ code }) => code.text.length);
  return commonWidth(widths, undefined);
}

function checkCodes(sections: Sections): Problem[] {
  const width = codeWidth(sections);
  const first = new Map<string, Word>();
  return sections.codes.flatMap(({ state, code }): Problem[] => {
    const earlier = first.get(state.text) ?? code;
    first.set(state.text, earlier);
    const stray = strayCharacter(code, '01', 'A code');
    if (stray) return [stray];
    if (earlier.text !== code.text) {
      const related = [{ span: earlier, message: 'Its first code' }];
      return [{ code: 'syntax-error', message: `${quoted(state.text)} is given a second code.`, span: code, related }];
    }
    if (code.text.length === width) return [];
    const message = `The other codes have ${counted(width, 'bit')}, but this has ${code.text.length}.`;
    return [{ code: 'wrong-width', message, span: code }];
  });
}
