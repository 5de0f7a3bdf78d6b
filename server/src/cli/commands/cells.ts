import type { Command } from 'commander';
import { cellText, matchingCells, NO_CELL } from '../../features/wording/cell-text';
import { readCellLibrary } from '../../host/cell-library';
import { Refusal } from '../../model/refusal';
import { quoted } from '../../model/wording';
import { action, type CommonOptions, defineCommand, EXIT, type Outcome } from '../command';
import { chooseCircuit } from '../designs';
import { openSoundFile } from '../files';

export function addCells(program: Command): void {
  defineCommand(program, 'cells <file> <net>', "list the cells that can implement a gate under its don't cares")
    .requiredOption('--library <file>', 'a genlib cell library')
    .action(action(run));
}

function run(path: string, net: string, options: CommonOptions & { library: string }): Outcome {
  const target = chooseCircuit(openSoundFile(path, options), options.machine);
  const gate = target.circuit.gates.find(({ output }) => output === net);
  if (!gate) throw new Refusal(`No gate of ${path} drives ${quoted(net)}.`);
  const matches = matchingCells(target, gate, readCellLibrary(options.library));
  const cells = matches.map(({ cell: { name, area }, ...rest }) => ({ name, area, ...rest }));
  return {
    status: cells.length > 0 ? EXIT.success : EXIT.no,
    json: { cells },
    text: matches.map(cellText).join('\n') || NO_CELL,
  };
}
