import type { FunctionComponent } from 'preact';
import type { ProjectView } from '../protocol.js';
import { CueScreen } from './cues/screen.js';
import { PathScreen } from './paths/screen.js';
import { SetupScreen } from './setup/screen.js';
import { SpeakerScreen } from './speakers/screen.js';
import { StripScreen } from './strips/screen.js';

export interface Screen {
  /** One word, for its tab. */
  readonly name: string;
  /** It fills the space between the tabs and the transport. Its project is loaded. */
  readonly Body: FunctionComponent<{ readonly project: ProjectView }>;
}

/** The tabs of Edit, in order. */
export const SCREENS: readonly Screen[] = [
  { name: 'Cues', Body: CueScreen },
  { name: 'Paths', Body: PathScreen },
  { name: 'Strips', Body: StripScreen },
  { name: 'Speakers', Body: SpeakerScreen },
  { name: 'Setup', Body: SetupScreen },
];
