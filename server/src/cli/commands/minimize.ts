import type { Command } from 'commander';
import { exactnessText, minimizeStates } from '../../features/rewrite/minimization';
import { defineCommand, EXIT, type OutputOptions, withOutputOptions } from '../command';
import { chooseDesign } from '../designs';
import { finishRewrite, openSoundFile } from '../files';

export function addMinimize(program: Command): void {
  withOutputOptions(
    defineCommand(program, 'minimize <file>', "reduce a design to its fewest states, using its don't cares"),
  ).action(minimize);
}

function minimize(path: string, options: OutputOptions): void {
  const opened = openSoundFile(path, options);
  const { text, before, after, exact, figures } = minimizeStates(opened, chooseDesign(opened, options.machine));
  const summary = `Before: ${before}\nAfter: ${after}\n${exactnessText(exact)}`;
  finishRewrite(opened, options, text, { status: EXIT.success, json: { ...figures, exact }, text: summary });
}
