/** The editor's commands that take a second file, each of which answers with a new document. */
import { Refusal } from '../../model/refusal';
import { inspect, type InspectedCircuit, type Inspection, languageOf, type SourceFile } from '../document/inspection';
import { matchCircuits, matchingText } from './matching';
import { repair } from './repair';

/** An editor's question about the open file and another one. */
export interface Comparison {
  readonly kind: 'match' | 'repair';
  readonly other: SourceFile;
  readonly at?: readonly string[];
}

/** The answer, as a new document. */
export interface Answer {
  readonly language: string;
  readonly content: string;
}

function onlyCircuit({ file, circuits }: Inspection): InspectedCircuit {
  if (circuits.length !== 1) throw new Refusal(`${file.path} must hold one netlist or PLA, without errors.`);
  return circuits[0];
}

export function compare(inspection: Inspection, { kind, other, at }: Comparison): Answer {
  const [target, { circuit: second }] = [inspection, inspect(other, { ...inspection, memory: undefined })].map(
    onlyCircuit,
  );
  if (kind === 'match')
    return {
      language: 'plaintext',
      content: `${matchingText(target.circuit, second, matchCircuits(target.circuit, second, {}, inspection.budget))}\n`,
    };
  const result = repair(inspection, target, second, { at });
  if ('input' in result) throw new Refusal(result.summary);
  return {
    language: result.isNewFile ? 'blif' : languageOf(inspection.file).id,
    content: `# ${result.summary}\n${result.text}`,
  };
}
