import { type Command, Option } from 'commander';
import { checkedRewrite } from '../../features/checked-rewrite';
import { encodingTarget } from '../../features/encoding-target';
import { costText } from '../../features/encodings';
import type { Inspection } from '../../features/inspection';
import { Refusal } from '../../model/refusal';
import { listed, quoted } from '../../model/wording';
import { encode, type EncodeOptions, METHODS } from '../../synthesis/encoding/encode';
import { EMBEDDINGS } from '../../synthesis/encoding/jedi';
import { WEIGHT_MODELS } from '../../synthesis/encoding/weights';
import { defineCommand, EXIT, finish, type OutputOptions, wholeNumber, withOutputOptions } from '../command';
import { chooseMachine } from '../designs';
import { destination, openSoundFile, writeResult } from '../files';

interface Options extends OutputOptions, EncodeOptions {
  readonly type?: string;
}

export function addEncode(program: Command): void {
  withOutputOptions(defineCommand(program, 'encode <file>', 'choose codes for the states of a machine', 120))
    .addOption(new Option('--method <method>', 'how to choose').choices(METHODS).default('optimized'))
    .option('--bits <count>', 'the code length (default: the shortest)', wholeNumber(1))
    .option('--seed <number>', 'the seed of the search', wholeNumber(0), 1)
    .addOption(new Option('--weights <model>', "JEDI's weights (default: the best)").choices(WEIGHT_MODELS))
    .addOption(new Option('--embedding <algorithm>', "JEDI's embedding (default: the best)").choices(EMBEDDINGS))

    .addOption(
      new Option('--type <name>', 'encode this VHDL enumeration, such as an opcode, instead').conflicts('machine'),
    )
    .action(run);
}

function run(path: string, options: Options): void {
  const opened = openSoundFile(path, options);
  const { source: target, table, unit } = encodingTarget(opened, targetIndex(opened, options));
  const { codes, cost } = encode(table, options, opened.budget.share(0.9));
  if (destination(opened, options) !== undefined)
    writeResult(opened, options, checkedRewrite(opened, target, { codes }));
  const named = target.machine.states.map(({ name }, state) => [name, codes[state]] as const);
  const json = {
    method: options.method,
    bits: codes[0].length,
    terms: cost?.terms ?? null,
    literals: cost?.literals ?? null,
    codes: Object.fromEntries(named),
  };
  const lines = [...named.map(([name, code]) => `${code}  ${name}`), ...(cost ? [costText(cost, unit)] : [])];
  finish({ status: EXIT.success, json, text: lines.join('\n') }, options);
}

function targetIndex(opened: Inspection, { machine, type }: Options): number {
  if (type === undefined) return chooseMachine(opened, machine).index;
  const names = (opened.design.symbolSets ?? []).map(({ name }) => name);
  const index = names.findIndex((name) => name.toLowerCase() === type.toLowerCase());
  if (index >= 0) return opened.design.machines.length + index;
  const choices = names.length > 0 ? `There are ${listed(names.map(quoted))}.` : 'There is none but those of states.';
  throw new Refusal(`${opened.file.path} has no enumeration ${quoted(type)} that its logic uses. ${choices}`);
}
