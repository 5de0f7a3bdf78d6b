import type { Command } from 'commander';
import { fixAll } from '../../features/fixes';
import { defineCommand, EXIT, finish, type OutputOptions, withOutputOptions } from '../command';
import { destination, openSoundFile, writeResult } from '../files';

export function addFix(program: Command): void {
  const description = 'remove unreachable states, merge equivalent ones and drop redundant latches';
  withOutputOptions(defineCommand(program, 'fix <file>', description)).action(fix);
}

function fix(path: string, options: OutputOptions): void {
  const opened = openSoundFile(path, options);
  const { text, refusals } = fixAll(opened);
  writeResult(opened, options, text);
  for (const reason of refusals) console.error(`fsm-lens: a fix was left out. ${reason}`);
  const output = destination(opened, options);
  const changed = text !== opened.file.text;
  const summary = changed ? `Wrote the fixed design to ${output}.` : 'Nothing was changed.';
  const failure = opened.budget.isSpent ? EXIT.undecided : EXIT.no;
  finish(
    {
      status: refusals.length > 0 ? failure : EXIT.success,
      json: { changed, refused: refusals, ...(output === undefined ? { text } : { output }) },
      text: output === undefined ? text : summary,
    },
    options,
  );
}
