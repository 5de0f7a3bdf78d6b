import assert from 'node:assert/strict';
import { cliJson, scratchFile } from '../support/cli';
import { yosys } from '../support/tools';

const DESIGN = `
module top(input clk, rst, a, b, output y);
  reg [3:0] state;
  always @(posedge clk)
    if (rst) state <= 1;
    else case (state)
      1: if (a) state <= 2;
      2: state <= b ? 4 : 1;
      4: state <= 8;
      8: state <= 1;
    endcase
  assign y = state == 8;
endmodule`;

describe("Yosys's fsm_export", () => {
  for (const option of ['', '-origenc']) {
    it(`is read without a finding ${option}`, () => {
      scratchFile('top.v', DESIGN);
      yosys(
        `read_verilog top.v; proc; opt -nosdff -nodffe; fsm_detect; fsm_extract; fsm_opt; fsm_export ${option} -o top.kiss2`,
      );
      const { diagnostics, machines } = cliJson('analyze', scratchFile('top.kiss2'));
      assert.deepEqual(
        diagnostics.filter(({ severity }) => severity === 'error' || severity === 'warning'),
        [],
      );
      assert.equal(machines[0].states.length, 4);
    });
  }
});
