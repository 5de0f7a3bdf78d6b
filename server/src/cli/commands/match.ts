import { type Command, InvalidArgumentError, Option } from 'commander';
import { CRITERIA, matchCircuits, type MatchingOptions, matchingText } from '../../features/comparison/matching';
import type { Mapping } from '../../logic/matching/match';
import { counted } from '../../model/wording';
import { action, type CommonOptions, defineCommand, EXIT, type Outcome, pairList, wholeNumber } from '../command';
import { chooseCircuit } from '../designs';
import { openSoundFile } from '../files';

function figures(text: string): Map<string, number> {
  const entries = [...pairList(text)].map(([name, value]) => [name, Number(value)] as const);
  if (entries.some(([, value]) => !(value >= 0 && value < Infinity)))
    throw new InvalidArgumentError('Each value must be a number, at least 0.');
  return new Map(entries);
}

export function addMatch(program: Command): void {
  defineCommand(
    program,
    'match <first> <second>',
    'find out whether two functions agree with their pins swapped or inverted',
  )
    .option('--free-outputs', 'let the outputs pair in any order')
    .option('--no-inversion', 'only swap pins')
    .option('--all', 'give every mapping')
    .option('--limit <count>', 'with --all, stop after so many', wholeNumber(1), 10_000)
    .addOption(new Option('--best <criterion>', 'give the best mapping').choices(CRITERIA).conflicts('all'))
    .option('--arrival <input=time,...>', "for delay: when the first's inputs arrive (default: 0)", figures)
    .option('--pin-delay <input=time,...>', "for delay: from the second's inputs to its outputs (default: 0)", figures)
    .option('--activity <input=rate,...>', "for power: how often the first's inputs change (default: 0.5)", figures)
    .option('--pin-load <input=load,...>', "for power: the load of the second's inputs (default: 1)", figures)
    .action(action(run));
}

function portsJson({ inputs, outputs }: Mapping): object {
  const [ins, outs] = [inputs, outputs].map((side) =>
    side.map((value) => ({ index: value >> 1, inverted: value % 2 === 1 })),
  );
  return { inputs: ins, outputs: outs };
}

function run(
  firstPath: string,
  secondPath: string,
  options: CommonOptions & MatchingOptions & { all?: true },
): Outcome {
  const opened = [firstPath, secondPath].map((path) => openSoundFile(path, options));
  const [first, second] = opened.map((file) => chooseCircuit(file, options.machine).circuit);
  const matching = matchCircuits(first, second, { ...options, limit: options.all && options.limit }, opened[0].budget);
  const { mappings, complete, cost, reason } = matching;
  const lines = [matchingText(first, second, matching)];
  if (options.all && !reason)
    lines.push(`${complete ? 'In all' : 'The search was stopped at'} ${counted(mappings.length, 'mapping')}.`);
  if (cost !== undefined)
    lines.push(
      `Its ${options.best} is ${Number(cost.toPrecision(6))}${complete ? '' : ', the best within the budget'}.`,
    );
  const json = {
    match: !reason,
    ...(reason ? { inputs: null, outputs: null, reason } : portsJson(mappings[0])),
    ...(options.all && { mappings: mappings.map(portsJson), complete }),
    ...(cost !== undefined && { cost, complete }),
  };
  return { status: reason ? EXIT.no : EXIT.success, json, text: lines.join('\n') };
}
