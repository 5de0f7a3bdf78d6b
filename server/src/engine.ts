/**
 * Every way into the engine. They share one bundle, and with it one cache of compiled code. Each loads only the modules
 * that it needs.
 */
export const ENTRIES = {
  cli: () => import('./cli/main'),
  'check-worker': () => import('./cli/check/worker'),
  server: () => import('./lsp/main'),
  worker: () => import('./lsp/worker'),
};
