import { findShowDevice, type LiveOptions } from '../app/live-show.js';
import type { Log } from '../io/log.js';
import { UserError } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import type { ShowConfig } from '../show/model.js';
import { loadShow } from '../show/show.js';

export interface Start {
  readonly show: ShowConfig;
  readonly options: LiveOptions;
}

/** What a restart would play, by the files as they are now. Throws if that cannot start. */
export async function nextStart(last: Start, log: Log): Promise<Start> {
  if (last.options.record !== undefined || last.options.recordScore !== undefined)
    throw new UserError(
      'a restart would write over the recording that the command line asked for',
      'Stop Periphon, and start it again.',
    );
  const problems = new Problems();
  const show = loadShow(last.show.file, problems) ?? last.show;
  problems.throwIfAny();
  // A device that has since been chosen in the config is the later word.
  const device = show.device === last.show.device ? last.options.device : undefined;
  const options = { ...last.options, device, score: undefined, resume: false, strict: false };
  await findShowDevice(show, log, options);
  return { show, options };
}
