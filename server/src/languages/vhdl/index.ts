import type { Design } from '../../model/design';
import { spanOf } from '../../model/text';
import { quoted } from '../../model/wording';
import type { Language, ReadContext } from '../language';
import { lowerArchitecture } from './architectures';
import { VHDL_UNITS } from './project-units';
import { machinesIn } from './source-machines';
import type { Unit, VhdlFile } from './syntax/ast';
import { parseVhdl } from './syntax/parse';
import { tokensIn } from './syntax/tokens';
import { writeVhdl } from './write';

const BRANCHING = new Set(['if', 'when', 'until']);

/** Spares the work for an architecture that only wires things up. */
function mayHoldState({ tokens }: VhdlFile, unit: Unit): boolean {
  return tokensIn(tokens, unit).some(({ key }) => BRANCHING.has(key));
}

function readArchitecture(file: VhdlFile, unit: Unit, context: ReadContext): ReturnType<typeof machinesIn> {
  try {
    return machinesIn(lowerArchitecture(file, unit, context), context);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const message = `The architecture ${quoted(unit.name.text)} is not analysed: its logic is nested too deeply.`;
    return { machines: [], symbolSets: [], problems: [{ code: 'not-analysed', message, span: spanOf(unit.name) }] };
  }
}

export const vhdl: Language = {
  id: 'vhdl',
  extensions: ['.vhd', '.vhdl'],
  units: VHDL_UNITS,
  lineComment: /--\s/,
  checkSyntax: (text, { budget }) => parseVhdl(text, budget),
  read(text, context): Design {
    const file = parseVhdl(text, context.budget);
    const parts = file.units
      .filter(({ kind, broken }) => kind === 'architecture' && !broken)
      .filter((unit) => mayHoldState(file, unit))
      .map((unit) => readArchitecture(file, unit, context));
    return {
      comments: file.comments,
      problems: [...file.problems, ...parts.flatMap(({ problems }) => problems)],
      machines: parts.flatMap(({ machines }) => machines),
      symbolSets: parts.flatMap(({ symbolSets }) => symbolSets),
    };
  },
  writeMachine: writeVhdl,
};
