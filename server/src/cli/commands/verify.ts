import type { Command } from 'commander';
import { verifyMachine } from '../../analysis/verify-machines';
import { type CommonOptions, defineCommand, EXIT, finish } from '../command';
import { describeDifference } from '../difference-report';
import { chooseMachine, openSoundFile } from '../files';

interface Options extends CommonOptions {
  readonly machine?: string;
}

export function addVerify(program: Command): void {
  defineCommand(program, 'verify <a> <b>', 'check that B behaves as A from the start, wherever A is specified')
    .option('--machine <name>', 'which machine, where the files have several')
    .action(verify);
}

function verify(firstPath: string, secondPath: string, options: Options): void {
  const [first, second] = [firstPath, secondPath].map(
    (path) => chooseMachine(openSoundFile(path, options), options.machine).machine,
  );
  const difference = verifyMachine(first, second);
  if (!difference) {
    return finish(
      { status: EXIT.success, json: { equivalent: true }, text: `${secondPath} behaves as ${firstPath}.` },
      options,
    );
  }
  const { json, text } = describeDifference(difference, first, second);
  finish(
    {
      status: EXIT.no,
      json: { equivalent: false, counterexample: json },
      text: `${secondPath} differs from ${firstPath}.\n${text}`,
    },
    options,
  );
}
