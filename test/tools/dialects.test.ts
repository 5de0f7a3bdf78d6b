import assert from 'node:assert/strict';
import { cli, cliJson, scratchFile } from '../support/cli';
import { netlistPath } from '../support/netlists';
import { abc, provedEquivalent, yosys } from '../support/tools';

const COUNTER = `
module step(input [1:0] q, output [1:0] d); assign d = q == 2 ? 0 : q + 1; endmodule
module top(input clk, rst, en, output y);
  reg [1:0] q = 0; wire [1:0] d; step u(q, d);
  always @(posedge clk) if (rst) q <= 0; else if (en) q <= d;
  assign y = q[1];
endmodule`;

const HIERARCHY = `
module add(input [1:0] a, b, output [1:0] s); assign s = a + b; endmodule
module top(input clk, input [1:0] d, output y, z);
  reg [1:0] q = 0, twin = 0; wire [1:0] s, t;
  add u(q, d, s); add v(twin, d, t);
  always @(posedge clk) begin q <= s; twin <= t; end
  assign y = q[1] & twin[0], z = q[0] ^ twin[0];
endmodule`;

describe('dialects under ABC and Yosys', () => {
  it('reads bench files as ABC does', () => {
    const source = scratchFile(
      'dialect.bench',
      'INPUT(a)\nINPUT(b)\nOUTPUT(y)\np = DFF1(b)\nn = AND(a, vdd)\nq = DFF0(n)\ny = MUX(a, p, q)\n',
    );
    abc(`read ${source}; write_blif theirs.blif`);
    assert.equal(cli('verify', source, scratchFile('theirs.blif')).status, 0);
  });

  it('reads what Yosys writes, with its models and its flip-flop cells', () => {
    scratchFile('top.v', COUNTER);
    yosys(
      'read_verilog top.v; synth -top top; write_blif -attr -cname cells.blif; flatten; dffunmap; write_blif -conn plain.blif',
    );
    assert.equal(cliJson('analyze', scratchFile('plain.blif')).circuits[0].reachableStates, '3');
    // A cell has no initial value in BLIF.
    assert.equal(cliJson('analyze', scratchFile('cells.blif')).circuits[0].reachableStates, '4');
  });

  it('joins a cut cube as Yosys does', () => {
    yosys(`read_blif ${netlistPath('cut_cube.blif')}; write_blif joined.blif`);
    assert.equal(cli('verify', netlistPath('cut_cube.blif'), scratchFile('joined.blif')).status, 0);
  });

  it("gives Yosys's cells the logic that Yosys gives them", () => {
    for (const [cell, pins] of Object.entries({
      AOI3: 'ABC',
      OAI3: 'ABC',
      AOI4: 'ABCD',
      OAI4: 'ABCD',
      MUX4: 'ABCDST',
    })) {
      const connections = [...pins, 'Y'].map((pin) => `${pin}=${pin}`).join(' ');
      const source = scratchFile(
        'cell.blif',
        `.model m\n.inputs ${[...pins].join(' ')}\n.outputs Y\n.subckt $_${cell}_ ${connections}\n.end\n`,
      );
      yosys('read_blif cell.blif; techmap -map +/simcells.v; techmap; write_blif logic.blif');
      assert.equal(cli('verify', source, scratchFile('logic.blif')).status, 0, cell);
    }
  });

  it('writes what Yosys reads back, with named cells and several models', () => {
    scratchFile('hierarchy.v', HIERARCHY);
    yosys(
      'read_verilog hierarchy.v; synth; write_blif -cname -iname named.blif; flatten; hierarchy -top top; write_blif plain.blif',
    );
    for (const command of ['fix', 'optimize', 'minimize']) {
      assert.equal(cli(command, scratchFile('named.blif'), '-o', scratchFile('result.blif')).status, 0);
      assert.equal(cli('verify', scratchFile('plain.blif'), scratchFile('result.blif')).status, 0);
      yosys('read_blif result.blif; hierarchy -top top; flatten; check -assert; techmap; write_blif back.blif');
      assert.ok(provedEquivalent('plain.blif', 'back.blif'), command);
    }
    cli('optimize', netlistPath('named_cells.blif'), '-o', scratchFile('cells.blif'));
    assert.equal(yosys('read_blif cells.blif; check -assert'), '');
  });

  it("writes don't cares that ABC reads after a latch is gone", () => {
    const source = scratchFile(
      'twins.blif',
      '.model m\n.inputs a\n.outputs y\n.latch n p 0\n.latch m q 0\n.names a n\n0 1\n.names a m\n0 1\n.names p q a y\n111 1\n' +
        '.exdc\n.inputs a p q\n.outputs y n m\n.names q a y\n10 1\n.names n\n.names m\n.end\n',
    );
    assert.equal(cli('fix', source, '--write').status, 0);
    assert.match(abc('read twins.blif; print_exdc -d; print_stats'), /EXDC network statistics[^]*lat =\s*1/);
  });
});
