import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { cli, cliJson, scratchFile } from '../../support/cli';
import { benchmarkPath, NETLIST_ANSWERS, NETLIST_FILES } from '../../support/shared';
import { abc, provedEquivalent, yosys } from '../../support/tools';

describe('netlists under ABC and Yosys', () => {
  for (const { name, file } of NETLIST_FILES) {
    const { latches, redundantLatches, reachableClasses } = NETLIST_ANSWERS[name];
    const [source, output] = [benchmarkPath(file), scratchFile(`result${extname(file)}`)];
    const latchesIn = (path) => Number(/lat =\s*(\d+)/.exec(abc(`read ${path}; print_stats`))[1]);
    if (redundantLatches > 0) {
      it(`dsec proves the removal of latches from ${file}`, () => {
        assert.equal(cli('fix', source, '-o', output).status, 0);
        assert.equal(latchesIn(output), latches - redundantLatches);
        assert.ok(provedEquivalent(source, output));
      });
    }
    if (reachableClasses && reachableClasses !== NETLIST_ANSWERS[name].reachableStates) {
      it(`dsec proves the minimization of ${file}`, () => {
        assert.equal(cli('minimize', source, '-o', output).status, 0);
        assert.equal(
          cliJson('analyze', output, '--only', 'reachability').circuits[0].reachableStates,
          reachableClasses,
        );
        assert.ok(provedEquivalent(source, output));
      });
    }
  }

  it('does not prove a broken circuit', () => {
    const source = benchmarkPath('netlists/s27.bench');
    const broken = scratchFile('broken.bench', readFileSync(source, 'utf8').replace('= NAND', '= AND'));
    assert.deepEqual([provedEquivalent(source, broken), cli('verify', source, broken).status], [false, 1]);
  });

  it('reads what ABC writes', () => {
    const source = benchmarkPath('netlists/s298.blif');
    abc(
      `read ${source}; strash; dc2; write_bench -l gates.bench; if -K 4; write_blif mapped.blif; write_bench tables.bench`,
    );
    for (const file of ['gates.bench', 'mapped.blif', 'tables.bench'])
      assert.equal(cli('verify', source, scratchFile(file)).status, 0, file);
  });

  it('writes BLIF and PLA that ABC and Yosys load', () => {
    const table = benchmarkPath('kiss2/bbsse.kiss2');
    for (const file of ['table.blif', 'table.pla', 'table.bench']) {
      assert.equal(cli('convert', table, '-o', scratchFile(file)).status, 0);
      assert.match(abc(`read ${file}; print_stats`), /i\/o =/);
    }
    assert.equal(cli('verify', table, scratchFile('table.blif')).status, 0);
    assert.equal(yosys('read_blif -sop table.blif; check -assert'), '');
    cli('convert', benchmarkPath('functions/bw.pla'), '-o', scratchFile('bw.blif'));
    assert.match(abc('read bw.blif; print_exdc -d; print_stats'), /EXDC network statistics/);
  });
});
