import type { Command } from 'commander';
import { writeTextFile } from '../../host/text-file';
import { type CommonOptions, defineCommand, EXIT, finish } from '../command';
import { converted, openSoundFile } from '../files';

interface Options extends CommonOptions {
  readonly output: string;
}

export function addConvert(program: Command): void {
  defineCommand(program, 'convert <file>', "write a design in the format of the output file's extension")
    .requiredOption('-o, --output <file>', 'the file to write')
    .action(convert);
}

function convert(path: string, options: Options): void {
  const { output } = options;
  writeTextFile(output, converted(openSoundFile(path, options), output, options));
  finish({ status: EXIT.success, json: { output }, text: `Wrote ${output}.` }, options);
}
