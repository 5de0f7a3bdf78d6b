// Generates the typed Ohm bundles from grammars/ and bundles the product into dist/.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
execFileSync(process.execPath, [require.resolve('@ohm-js/cli'), 'generateBundles', '--withTypes', 'grammars/*.ohm']);

await build({ entryPoints: { diagram: 'client/src/webview/main.ts' }, outdir: 'dist', bundle: true, minify: true });

await build({
  entryPoints: {
    extension: 'client/src/extension.ts',
    server: 'server/src/lsp/main.ts',
    worker: 'server/src/lsp/worker.ts',
    cli: 'server/src/cli/main.ts',
    'check-worker': 'server/src/cli/check/worker.ts',
  },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: 'warning',
});
