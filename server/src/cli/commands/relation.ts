import type { Command } from 'commander';
import { logicForRelation } from '../../features/comparison/relation';
import { counted } from '../../model/wording';
import { action, defineCommand, EXIT, type OutputOptions } from '../command';
import { asBlif, rewriteOutcome, openSoundFile } from '../files';

export function addRelation(program: Command): void {
  defineCommand(program, 'relation <table>', 'make logic from a PLA that allows several outputs for an input')
    .option('-o, --output <file>', 'write the result to this file')
    .action(
      action((path: string, options: OutputOptions) => {
        const opened = openSoundFile(path, options);
        const { text, literals } = logicForRelation(opened);
        return rewriteOutcome(asBlif(opened, options), options, text, {
          status: EXIT.success,
          json: { literals },
          text: `The logic has ${counted(literals, 'literal')}.`,
        });
      }),
    );
}
