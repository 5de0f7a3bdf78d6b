/** The ports of a model that does not declare them. */
import type { NetlistBuilder } from '../netlist/builder';
import type { Model } from './models';

export type Side = 'inputs' | 'outputs';

/** The sides for which a model has no list of ports at all. An empty list says that there is no port. */
export function undeclaredSides({ statements }: Model): Side[] {
  return (['inputs', 'outputs'] as const).filter(
    (side) => !statements.some(({ directive }) => directive === `.${side}`),
  );
}

/** As in SIS: without `.inputs` the undriven nets are the inputs, and without `.outputs` the unread ones the outputs. */
export function inferPorts(builder: NetlistBuilder, model: Model): void {
  const sides = undeclaredSides(model);
  if (sides.includes('outputs')) for (const net of builder.unread()) builder.outputs.push(net);
  if (!sides.includes('inputs')) return;
  // A directive that is not understood may be what drives a net.
  const unknown = model.statements.filter(({ kind }) => kind === 'unknown');
  const possiblyDriven = new Set(
    unknown.flatMap(({ words }) => words.map(({ text }) => text.slice(text.indexOf('=') + 1))),
  );
  for (const net of builder.undriven().filter((undriven) => !possiblyDriven.has(undriven))) {
    builder.assumeDriver(net, 'input');
    builder.inputs.push(net);
  }
}
