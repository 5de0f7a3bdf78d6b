import assert from 'node:assert/strict';
import { mkdirSync, existsSync, readFileSync } from 'node:fs';
import { fixAll } from '../../server/src/features/rewrite/fixes';
import { cli, cliJson, scratchFile } from '../support/cli';
import { circuitOf, machineOf, marked, open, unmarked } from '../support/designs';
import { netlist, netlistPath } from '../support/netlists';

const portsOf = (text, path?) => {
  const { inputs, outputs } = circuitOf(text, path);
  return `${inputs.join(' ')} > ${outputs.join(' ')}`;
};
const verified = (...parameters) => cli('verify', ...parameters).status;

describe("other tools' dialects", () => {
  for (const name of [
    'cut_cube.blif',
    'dff1.bench',
    'wrapped_labels.pla',
    'yosys_no_reset.kiss2',
    'singular.blif',
    'no_ports.blif',
  ]) {
    it(`reads ${name} without a finding`, () => assert.equal(marked(netlist(name), name), netlist(name)));
  }

  it('infers the ports that a model does not declare', () => {
    assert.equal(portsOf(netlist('no_ports.blif')), 'a b c > y');
    assert.equal(portsOf('.inputs b a\n.names a b y\n11 1\n.latch a q 0'), 'b a > y q');
    assert.equal(portsOf('.outputs t\n.names a b t\n11 1\n.names t y\n0 1'), 'a b > t');
    assert.equal(portsOf('.inputs a\n.outputs\n.names a y\n0 1'), 'a > ');
    assert.equal(open('.flop D=a Q=q\n.names q y\n0 1', 'a.blif').circuits.length, 0);
    assert.equal(verified(netlistPath('no_ports.blif'), netlistPath('no_ports_other.blif')), 1);
  });

  it('reads other spellings', () => {
    assert.equal(portsOf(netlist('singular.blif')), 'a > y');
    const { name, inputs, gates } = circuitOf('.circuit c\n.input a b\n.clocks k\n.output y\n.names a b y\n12 1');
    assert.deepEqual([name, inputs, gates[0].cubes], ['c', ['a', 'b', 'k'], ['1-']]);
    assert.deepEqual(machineOf('.input a\n.output y\n- s s 0').inputs, ['a']);
  });

  it('joins a cube only at a backslash', () => {
    assert.deepEqual(circuitOf(netlist('cut_cube.blif')).gates[0].cubes, ['11-0']);
    for (const row of ['«syntax-error|1 1 1»', '1\\\n«syntax-error|x» 1', '11 \\\n1']) {
      const text = `.names a b y\n${row}`;
      assert.equal(marked(unmarked(text), 'a.blif'), text);
    }
  });

  it("reads ABC's flip-flops, constants and multiplexer", () => {
    const { latches, gates } = circuitOf(
      'INPUT(a)\nOUTPUT(y)\np = DFF0(vdd)\nq = DFF1(gnd)\ny = MUX(a, p, q)',
      'a.bench',
    );
    assert.deepEqual(
      latches.map(({ initial }) => initial),
      [false, true],
    );
    assert.deepEqual(Object.fromEntries(gates.map(({ output, cubes }) => [output, cubes])), {
      vdd: [''],
      gnd: [],
      y: ['11-', '0-1'],
    });
  });

  it('reads labels over several lines, but takes no row for one', () => {
    assert.equal(portsOf(netlist('wrapped_labels.pla'), 'a.pla'), 'a b c > y');
    assert.equal(portsOf('.i 3\n.o 2\n.ilb a \\\nb\nc\n.ob\ny z\n111 11', 'a.pla'), 'a b c > y z');
    assert.equal(portsOf('.i 3\n.o 1\n.ilb 1 2\n3\n.ob y\n111 1', 'a.pla'), '1 2 3 > y');
    const short = '.i 3\n.o 1\n.ilb «header-mismatch|a»\n111 1';
    assert.equal(marked(unmarked(short), 'a.pla'), short);
  });

  it('lets a table without a reset start anywhere', () => {
    const text = '.r s-1\n- s0 s1 0\n- s1 s0 1\n1 s2 s0 1\n0 s2 s2 0\n';
    assert.deepEqual(machineOf(text).starts, [0, 1, 2]);
    assert.equal(fixAll(open(text)).text, text);
    assert.deepEqual(machineOf('.r s-1\n- a s-1 0\n- s-1 a 1').starts, [1]);
    const [table, logic] = [scratchFile('anywhere.kiss2', text), scratchFile('anywhere.blif')];
    cli('convert', table, '-o', logic);
    assert.deepEqual([verified(table, logic), verified(logic, table)], [0, 1]);
  });
});

describe('.search', () => {
  it('gives an error where the file is missing', () => {
    const output = scratchFile('searched.blif');
    const { status, stderr } = cli('convert', netlistPath('search.blif'), '-o', output);
    assert.deepEqual([status, existsSync(output)], [2, false]);
    assert.match(stderr, /'parts.blif' cannot be read/);
    assert.equal(verified(netlistPath('search.blif'), netlistPath('search_other.blif')), 2);
  });

  it('follows files from folder to folder, and round a loop', () => {
    mkdirSync(scratchFile('search/cells'), { recursive: true });
    const top = scratchFile('search/top.blif', netlist('search.blif'));
    scratchFile('search/parts.blif', '.search cells/all.blif\n');
    scratchFile('search/cells/all.blif', '.search ../parts.blif\n.search waste.blif\n');
    scratchFile('search/cells/waste.blif', netlist('sub.blif'));
    assert.equal(verified(top, netlistPath('sub.blif')), 0);
    scratchFile('search/cells/waste.blif', netlist('sub.blif').replace('11 1', '1 1'));
    assert.match(cli('verify', top, top).stderr, /the model 'waste' in 'waste.blif' has errors/);
  });
});

describe('kinds of latch', () => {
  const [level, edge, fall] = ['level', 'edge', 'fall'].map((name) => netlistPath(`${name}.blif`));
  const low = scratchFile('low.blif', netlist('level.blif').replaceAll(' ah ', ' al '));

  it('are told apart by verify', () => {
    const pairs = [
      [level, edge],
      [edge, fall],
      [fall, level],
      [level, low],
    ];
    assert.deepEqual(
      pairs.map((pair) => verified(...pair)),
      [1, 1, 1, 1],
    );
    const single = scratchFile('single.blif', '.inputs g d\n.outputs q\n.latch d q ah g 0\n');
    assert.deepEqual([verified(level, single), verified(fall, fall)], [0, 0]);
    const swapped = scratchFile('swapped.blif', '.inputs g d\n.outputs q\n.latch g p re d 0\n.latch p q re d 0\n');
    assert.equal(verified(edge, swapped), 1);
  });

  it('are kept by convert, or it refuses', () => {
    const statuses = (source) =>
      ['bench', 'vhd', 'kiss2', 'pla', 'blif']
        .map((extension) => cli('convert', source, '-o', scratchFile(`kind.${extension}`)).status)
        .join('');
    assert.deepEqual([edge, fall, level].map(statuses), ['00000', '22000', '22220']);
    assert.equal(readFileSync(scratchFile('kind.blif'), 'utf8'), netlist('level.blif'));
    assert.deepEqual(
      [edge, fall].map((source) => verified(source, scratchFile('kind.bench'))),
      [0, 2],
    );
    assert.deepEqual(
      [fall, level].map((source) => verified(source, scratchFile('kind.kiss2'))),
      [0, 2],
    );
  });

  it('are not analysed as flip-flops if they are transparent', () => {
    for (const latch of ['.latch d q ah g 0', '.latch d q al NIL 0', '.subckt $_DLATCH_P_ D=d E=g Q=q']) {
      const text = `.inputs g d\n.outputs q\n«not-analysed|${latch}»`;
      assert.equal(marked(unmarked(text), 'a.blif'), text);
    }
  });
});

describe('files with several models', () => {
  const inverter = '.model inverter\n.inputs a\n.outputs y\n.names a y\n0 1\n.end\n';
  const tables = netlistPath('two_tables.blif');

  it('fixes and encodes any table', () => {
    assert.equal(cli('fix', tables).stdout, netlist('two_tables.blif').replace('- u s 1\n', ''));
    const output = scratchFile('second.blif');
    assert.equal(cli('encode', tables, '--machine', 'two', '--method', 'binary', '-o', output).status, 0);
    assert.match(readFileSync(output, 'utf8'), /- u s 1\n.end_kiss\n.code s 00\n/);
    assert.equal(cliJson('minimize', tables, '--machine', 'two').states, 2);
  });

  it('takes the first as the design, be it a table or logic', () => {
    const mixed = scratchFile('mixed.blif', netlist('two_tables.blif') + inverter);
    const alone = scratchFile('inverter.blif', inverter);
    assert.deepEqual([verified(mixed, tables), verified(mixed, alone)], [0, 1]);
    assert.equal(verified(mixed, alone, '--machine', 'inverter'), 0);
    const second = scratchFile('second.kiss2');
    cli('convert', mixed, '--machine', 'two', '-o', second);
    assert.deepEqual([verified(mixed, second, '--machine', 'two'), verified(mixed, second)], [0, 1]);
  });

  it('lets nothing else pass for a design that is not understood', () => {
    const mapped = '.model top\n.inputs a\n.outputs y\n.gate inv A=a Y=y\n';
    for (const rest of [`.end\n${inverter}`, '.start_kiss\n- s s 0\n.end_kiss\n.end\n']) {
      const path = scratchFile('mapped.blif', mapped + rest);
      assert.deepEqual([verified(path, path), verified(path, path, '--machine', 'top')], [2, 2]);
    }
    assert.equal(cli('optimize', netlistPath('sub.blif'), '--machine', 'waste').status, 2);
    assert.equal(open(`.version 2\n${inverter}`, 'a.blif').circuits[0].circuit.name, 'inverter');
  });
});
