import type { Command } from 'commander';
import { checkedCircuitRewrite } from '../../features/circuit-rewrite';
import { counted } from '../../model/wording';
import { minimizeCircuit } from '../../synthesis/minimize-circuit';
import { defineCommand, EXIT, type OutputOptions, withOutputOptions } from '../command';
import { chooseCircuit } from '../designs';
import { finishRewrite, openSoundFile } from '../files';

export function addMinimize(program: Command): void {
  withOutputOptions(defineCommand(program, 'minimize <file>', 'reduce a design to its fewest states')).action(minimize);
}

function minimize(path: string, options: OutputOptions): void {
  const opened = openSoundFile(path, options);
  const target = chooseCircuit(opened, options.machine);
  const smaller = minimizeCircuit(target, opened.budget);
  const [before, after] = [target.reachability().count, target.equivalence().reachableClasses ?? 0n];
  const json = {
    statesBefore: `${before}`,
    states: `${after}`,
    latchesBefore: target.circuit.latches.length,
    latches: smaller.latches.length,
  };
  const text = `${counted(before, 'reachable state')} became ${after}, and ${counted(json.latchesBefore, 'latch', 'latches')} became ${json.latches}.`;
  finishRewrite(opened, options, checkedCircuitRewrite(opened, target, smaller), { status: EXIT.success, json, text });
}
