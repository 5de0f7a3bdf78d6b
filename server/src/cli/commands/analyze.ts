import { type Command, Option } from 'commander';
import { diagnose } from '../../features/rules/diagnostics';
import { RULES } from '../../features/rules/table';
import { describeCircuit, reportCircuit } from '../circuit-report';
import { action, type CommonOptions, defineCommand, EXIT, type ExitStatus, type Outcome } from '../command';
import { diagnosticLine, locate, wantsColour } from '../diagnostic-output';
import { openFile } from '../files';
import { describeMachine, reportMachine } from '../machine-report';

interface Options extends CommonOptions {
  readonly only?: 'reachability';
}

export function addAnalyze(program: Command): void {
  defineCommand(program, 'analyze <file>', 'report what is proved about each design in a file')
    .addOption(new Option('--only <analysis>', 'run one analysis alone').choices(['reachability']))
    .action(action(analyze));
}

function analyze(path: string, options: Options): Outcome {
  const inspection = openFile(path, options);
  const full = options.only === undefined;
  const machines = inspection.machines.map((machine) => reportMachine(machine, full));
  const circuits = inspection.circuits.map((circuit) => reportCircuit(circuit, full));
  const rules = RULES.filter((rule) => full || !rule.find || rule.code === 'unreachable-state');
  const found = diagnose(inspection, rules);
  const diagnostics = locate(inspection.file, found.diagnostics);

  const decided = found.complete && [...machines, ...circuits].every(({ complete }) => complete);
  let status: ExitStatus = decided ? EXIT.success : EXIT.undecided;
  if (diagnostics.some(({ severity }) => severity === 'error')) status = EXIT.no;
  const sections = [
    ...machines.map(describeMachine),
    ...circuits.map((circuit) => describeCircuit(circuit, full)),
    diagnostics.map((diagnostic) => diagnosticLine(diagnostic, wantsColour())).join('\n'),
  ];
  const text = sections.filter((section) => section !== '').join('\n\n') || `${path} has no state machine or circuit.`;
  return { status, json: { diagnostics, machines, circuits }, text };
}
