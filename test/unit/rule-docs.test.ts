import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RULES } from '../../server/src/features/rules/table';
import { LANGUAGES } from '../../server/src/languages/registry';
import { diagnosticsOf, fixed, ROOT } from '../support/designs';

const SECTIONS = readFileSync(join(ROOT, 'docs/rules.md'), 'utf8').split(/^## /m).slice(1);

describe('docs/rules.md', () => {
  it('has a section for each rule, which starts with its severity', () => {
    const heads = SECTIONS.map((section) =>
      section
        .toLowerCase()
        .match(/[\w-]+/g)
        .slice(0, 2),
    );
    assert.deepEqual(
      heads,
      RULES.map(({ code, severity }) => [code, severity]),
    );
  });

  for (const section of SECTIONS.filter((text) => text.includes('```'))) {
    const code = section.split('\n')[0];
    it(`shows ${code} and its fix`, () => {
      const [[, language, faulty], [, , mended]] = section.matchAll(/```(\w+)\n(.*?)```/gs);
      const path = `example${LANGUAGES.find(({ id }) => id === language).extensions[0]}`;
      const found = diagnosticsOf(faulty, path).find((diagnostic) => diagnostic.code === code);
      assert.ok(found);
      assert.deepEqual(
        diagnosticsOf(mended, path).filter((other) => other.code === code || other.severity === 'error'),
        [],
      );
      if (found.fix) assert.equal(fixed(faulty, code, path), mended);
    });
  }
});
