import { extname } from 'node:path';
import type { Command } from 'commander';
import { graphOf } from '../../features/diagram/graph';
import { writeTextFile } from '../../host/text-file';
import { Refusal } from '../../model/refusal';
import { quoted } from '../../model/wording';
import { type CommonOptions, defineCommand, EXIT, finish } from '../command';
import { chooseDesign } from '../designs';
import { openSoundFile } from '../files';

interface Options extends CommonOptions {
  readonly output?: string;
  readonly around?: string;
}

export function addDiagram(program: Command): void {
  defineCommand(program, 'diagram <file>', 'draw the state diagram')
    .option('-o, --output <file>', 'a .svg, .dot or .mmd file (default: SVG on standard output)')
    .option('--around <state>', "draw only this state's neighbourhood")
    .action(draw);
}

async function draw(path: string, options: Options): Promise<void> {
  const { output, around } = options;
  // Graphviz is loaded only by the command that needs it.
  const [{ DIAGRAM_FORMATS, render }, { factsToDraw, focused }] = await Promise.all([
    import('../../features/diagram/formats'),
    import('../../features/diagram/view'),
  ]);
  const format =
    output === undefined ? 'svg' : DIAGRAM_FORMATS.find((known) => extname(output).toLowerCase() === `.${known}`);
  if (!format) throw new Refusal(`The extension of ${output} is not one of .svg, .dot, .mmd.`);
  const opened = openSoundFile(path, options);
  const graph = graphOf(factsToDraw(opened, chooseDesign(opened, options.machine)));
  if (around !== undefined && !graph.states.some(({ name }) => name === around))
    throw new Refusal(`${path} has no state ${quoted(around)}.`);
  const text = await render(focused(graph, around), format);
  if (output !== undefined) writeTextFile(output, text);
  finish(
    {
      status: EXIT.success,
      json: output === undefined ? { text } : { output },
      text: output === undefined ? text : `Wrote ${output}.`,
    },
    options,
  );
}
