import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { reportCircuit } from '../../server/src/cli/circuit-report';
import { only } from '../support/circuits';
import { open } from '../support/designs';
import { benchmark, benchmarkPath, NETLIST_ANSWERS, NETLIST_FILES } from '../support/shared';

describe('public netlists', () => {
  for (const { name, file } of NETLIST_FILES) {
    it(`${file} has the known figures`, () => {
      assert.deepEqual(
        only(reportCircuit(open(benchmark(file), file).circuits[0], true), NETLIST_ANSWERS[name]),
        NETLIST_ANSWERS[name],
      );
    });
  }

  for (const folder of ['netlists', 'functions']) {
    it(`every file in ${folder} is read as one circuit`, () => {
      for (const file of readdirSync(benchmarkPath(folder))) {
        const { design, circuits } = open(benchmark(`${folder}/${file}`), file);
        assert.deepEqual(
          [file, circuits.length, design.problems.filter(({ code }) => code !== 'undriven-net')],
          [file, 1, []],
        );
      }
    });
  }
});
