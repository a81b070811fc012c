// `periphon check` on files as an edit would leave them. See app/trial-check.ts.
import type { CheckRequest } from '../app/trial-check.js';
import { Log } from '../io/log.js';
import type { Problem } from '../sdk/index.js';
import { drafts } from '../show/disk.js';
import { checkShow } from './check-show.js';

process.once('disconnect', () => process.exit());
process.once('message', (request: CheckRequest) => {
  for (const [file, bytes] of request.drafts) drafts.set(file, bytes);
  const errors: Problem[] = [];
  const log = new (class extends Log {
    override write(...[level, problem]: Parameters<Log['write']>): void {
      super.write(level, problem);
      const { message, fix, origin } = this.recent[this.recent.length - 1];
      if (level === 'error') errors.push({ message, fix, origin });
    }
  })({ quiet: true });
  void checkShow(request.config, log)
    .catch(log.caught)
    .then(() => process.send?.(errors));
});
