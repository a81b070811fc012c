const WIDTH = 30;
const REDRAW_MS = 100;

/** A bar on a terminal's stderr. Elsewhere it draws nothing, so that logs stay clean. */
export class ProgressBar {
  private drawn = 0;
  private visible = false;

  update(share: number, label: string): void {
    if (!process.stderr.isTTY || performance.now() - this.drawn < REDRAW_MS) return;
    this.drawn = performance.now();
    this.visible = true;
    const bar = '#'.repeat(Math.round(share * WIDTH)).padEnd(WIDTH, '-');
    process.stderr.write(`\r[${bar}] ${Math.floor(share * 100)}% ${label}\x1b[K`);
  }

  clear(): void {
    if (this.visible) process.stderr.write('\r\x1b[K');
    this.visible = false;
  }
}
