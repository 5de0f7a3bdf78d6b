import type { Command } from 'commander';
import { convertMachine } from '../../features/convert';
import { writeTextFile } from '../../host/text-file';
import { type CommonOptions, defineCommand, EXIT, finish } from '../command';
import { chooseMachine, openSoundFile } from '../files';

interface Options extends CommonOptions {
  readonly output: string;
  readonly machine?: string;
}

export function addConvert(program: Command): void {
  defineCommand(program, 'convert <file>', "write a design in the format of the output file's extension")
    .requiredOption('-o, --output <file>', 'the file to write')
    .option('--machine <name>', 'which machine, where the file has several')
    .action(convert);
}

function convert(path: string, options: Options): void {
  const { output } = options;
  const opened = openSoundFile(path, options);
  writeTextFile(output, convertMachine(opened, chooseMachine(opened, options.machine).machine, output));
  finish({ status: EXIT.success, json: { output }, text: `Wrote ${output}.` }, options);
}
