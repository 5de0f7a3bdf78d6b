import type { Command } from 'commander';
import { action, type CommonOptions, defineCommand, EXIT, type Outcome } from '../command';
import { converted, openSoundFile } from '../files';

interface Options extends CommonOptions {
  readonly output: string;
}

export function addConvert(program: Command): void {
  defineCommand(program, 'convert <file>', "write a design in the format of the output file's extension")
    .requiredOption('-o, --output <file>', 'the file to write')
    .action(action(convert));
}

function convert(path: string, options: Options): Outcome {
  const { output } = options;
  const write = { path: output, text: converted(openSoundFile(path, options), output, options) };
  return { status: EXIT.success, json: { output }, text: `Wrote ${output}.`, write };
}
