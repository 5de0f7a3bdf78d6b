/** What the netlist formats share in reading: drivers, uses, and the faults among them. */
import { getOrAdd, groupBy } from '../../logic/collections';
import { type Circuit, faninCone, type Gate, type Latch, sinksOf, sortGates } from '../../model/circuit';
import type { NetName, Problem } from '../../model/design';
import { type Span, spanOf, type Word } from '../../model/text';
import { listed, quoted } from '../../model/wording';

type Role = NetName['role'];

/** Collects the statements of one netlist as they are read, and checks that they make a circuit. */
export class NetlistBuilder {
  readonly inputs: string[] = [];
  readonly outputs: string[] = [];
  readonly gates: Gate[] = [];
  readonly latches: Latch[] = [];
  readonly problems: Problem[] = [];
  /** Set once anything is wrong or unknown that could change what the circuit does. */
  isFaulty = false;
  private readonly drivers = new Map<string, { role: Role; span: Span }>();
  private readonly uses = new Map<string, Span[]>();
  /** Nets that a statement which was not understood may drive. */
  private readonly possiblyDriven = new Set<string>();

  use(net: Word): string {
    getOrAdd(this.uses, net.text, () => []).push(spanOf(net));
    return net.text;
  }

  drive(net: Word, role: Role): string {
    const first = this.drivers.get(net.text);
    if (!first) this.drivers.set(net.text, { role, span: spanOf(net) });
    else {
      const related = [{ span: first.span, message: first.role === 'input' ? 'It is an input' : 'Its first driver' }];
      this.fault({
        code: 'multiple-drivers',
        message: `${quoted(net.text)} is driven a second time here.`,
        span: spanOf(net),
        related,
      });
      this.use(net);
    }
    return net.text;
  }

  /** The nets that are read, but that nothing is known or suspected to drive. */
  undriven(): string[] {
    return [...this.uses.keys()].filter((net) => !this.drivers.has(net) && !this.possiblyDriven.has(net));
  }

  /** The nets that gates and latches drive, but that nothing reads. */
  unread(): string[] {
    return [...this.drivers].filter(([net, { role }]) => role !== 'input' && !this.uses.has(net)).map(([net]) => net);
  }

  /** Takes an undriven net to be driven from its first mention, where the format implies a driver. */
  assumeDriver(net: string, role: Role): void {
    const span = this.uses.get(net)?.shift();
    if (span) this.drivers.set(net, { role, span });
  }

  /** An input may be declared twice, as `.inputs` and `.clock` do. */
  addInput(net: Word): void {
    if (this.drivers.get(net.text)?.role === 'input') this.use(net);
    else this.inputs.push(this.drive(net, 'input'));
  }

  fault(problem: Problem): void {
    this.problems.push(problem);
    this.isFaulty = true;
  }

  /** Reports a statement that was not understood, whose nets are then never called undriven. */
  giveUp(problem: Problem, nets: readonly Word[]): void {
    this.problems.push(problem);
    this.markPossiblyDriven(nets);
  }

  markPossiblyDriven(nets: readonly Word[]): void {
    this.isFaulty = true;
    for (const net of nets) this.possiblyDriven.add(this.use(net));
  }

  nets(): NetName[] {
    return [...new Set([...this.drivers.keys(), ...this.uses.keys()])].map((name) => {
      const driver = this.drivers.get(name);
      return {
        name,
        role: driver?.role ?? 'undriven',
        mentions: [...(driver ? [driver.span] : []), ...(this.uses.get(name) ?? [])],
      };
    });
  }

  /** Reports undriven nets. One that no output and no latch depends on does not stop the analysis. */
  checkDrivers(isDrivenElsewhere: (net: string) => boolean = () => false): void {
    const undriven = this.undriven().filter((net) => !isDrivenElsewhere(net));
    const needed = undriven.length > 0 ? faninCone(this.gates, sinksOf(this)) : new Set();
    for (const net of undriven) {
      const [span] = this.uses.get(net) ?? [];
      this.problems.push({ code: 'undriven-net', message: `Nothing drives ${quoted(net)}.`, span });
      this.isFaulty ||= needed.has(net);
    }
  }

  /** The circuit, unless it has a fault. */
  finish(name: string, span: Span, dontCares?: readonly Gate[]): Circuit | undefined {
    const { sorted, loops } = sortGates(this.gates);
    for (const loop of loops) {
      const message = `A loop without a latch runs through ${listed(loop.map(({ output }) => quoted(output)))}.`;
      const placeOf = (gate: Gate): Span => this.drivers.get(gate.output)?.span ?? gate.span ?? span;
      const related = loop
        .slice(1, 10)
        .map((gate) => ({ span: placeOf(gate), message: `${quoted(gate.output)} is in the loop` }));
      this.fault({ code: 'combinational-loop', message, span: placeOf(loop[0]), related });
    }
    this.checkClocks(span);
    const { inputs, outputs, latches } = this;
    return this.isFaulty
      ? undefined
      : { name, span, inputs, outputs, namedPorts: true, latches, gates: sorted, dontCares };
  }

  private checkClocks(fallback: Span): void {
    const buffers = new Map(
      this.gates
        .filter(({ inputs, cubes, inverted }) => inputs.length === 1 && cubes.join() === (inverted ? '0' : '1'))
        .map((gate) => [gate.output, gate.inputs[0]]),
    );
    const sourceOf = (net: string, depth = 0): string =>
      buffers.has(net) && depth < 100 ? sourceOf(buffers.get(net) ?? '', depth + 1) : net;
    // The global clock is whichever one the other latches name.
    const globalClock = this.latches.find(({ clock }) => clock?.net)?.clock?.net ?? 'NIL';
    const clocked = this.latches.flatMap(({ clock, span = fallback }) =>
      clock ? { kind: clock.kind, net: sourceOf(clock.net ?? globalClock), span } : [],
    );
    const [first, second] = [...groupBy(clocked, ({ kind, net }) => `${kind} ${net}`).values()].map(([latch]) => latch);
    if (second) {
      const message = `This latch is clocked by ${quoted(`${second.kind} ${second.net}`)} and another by ${quoted(`${first.kind} ${first.net}`)}. Only circuits with one clock are analysed.`;
      this.fault({
        code: 'multiple-clocks',
        message,
        span: second.span,
        related: [{ span: first.span, message: 'The other latch' }],
      });
    } else if (first && (first.kind === 'as' || (this.drivers.get(first.net)?.role ?? 'input') !== 'input')) {
      const reason =
        first.kind === 'as'
          ? 'its latches are asynchronous'
          : `its clock ${quoted(first.net)} comes from its own logic`;
      this.fault({ code: 'not-analysed', message: `This circuit is not analysed: ${reason}.`, span: first.span });
    }
  }
}
