import { isatty } from 'node:tty';

const STANDARD_ERROR = 2;
const CLEAR_LINE = '\r\x1b[K';
const LOG_INTERVAL_MS = 10_000;

function isTerminal(): boolean {
  return isatty(STANDARD_ERROR) && process.env.TERM !== 'dumb';
}

/** Shows one line of progress on standard error if that is a terminal. An empty message clears it. */
export function showProgress(message: string): void {
  if (isTerminal()) process.stderr.write(CLEAR_LINE + message.slice(0, (process.stderr.columns || 80) - 1));
}

/** The progress through many files. A log, as in CI, gets a line now and then, and none from a short run. */
export class FileProgress {
  private lastLogged: number;
  private current = '';

  constructor(
    private readonly total: number,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.lastLogged = now();
  }

  show(done: number, current = this.current): void {
    this.current = current;
    if (done === this.total) return;
    if (isTerminal()) return showProgress(`Checking ${done + 1} of ${this.total}: ${current}`);
    if (this.now() - this.lastLogged < LOG_INTERVAL_MS) return;
    this.lastLogged = this.now();
    console.error(`fsm-lens: ${done} of ${this.total} files checked.`);
  }

  end(): void {
    showProgress('');
  }
}
