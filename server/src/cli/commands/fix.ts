import type { Command } from 'commander';
import { fixAll } from '../../features/rewrite/fixes';
import { action, defineCommand, EXIT, type Outcome, type OutputOptions, withOutputOptions } from '../command';
import { rewriteOutcome, openSoundFile } from '../files';

export function addFix(program: Command): void {
  const description = 'remove unreachable states, merge equivalent ones and drop redundant latches';
  withOutputOptions(defineCommand(program, 'fix <file>', description)).action(action(fix));
}

function fix(path: string, options: OutputOptions): Outcome {
  const opened = openSoundFile(path, options);
  const { text, refusals } = fixAll(opened);
  for (const reason of refusals) console.error(`fsm-lens: a fix was left out. ${reason}`);
  const changed = text !== opened.file.text;
  const failure = opened.budget.isSpent ? EXIT.undecided : EXIT.no;
  return rewriteOutcome(opened, options, text, {
    status: refusals.length > 0 ? failure : EXIT.success,
    json: { changed, refused: refusals },
    text: changed ? 'The design was fixed.' : 'Nothing was changed.',
  });
}
