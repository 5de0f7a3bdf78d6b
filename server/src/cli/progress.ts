import { clearLine, cursorTo } from 'node:readline';

/** Shows one line of progress on standard error if that is a terminal. An empty message clears it. */
export function showProgress(message: string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  cursorTo(process.stderr, 0);
  clearLine(process.stderr, 0);
  process.stderr.write(message.slice(0, (process.stderr.columns || 80) - 1));
}
