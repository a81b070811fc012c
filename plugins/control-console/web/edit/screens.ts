import type { FunctionComponent } from 'preact';
import type { ProjectView } from '../protocol.js';
import { CueScreen } from './cues/screen.js';

export interface Screen {
  /** One word, for its tab. */
  readonly name: string;
  /** It fills the space between the tabs and the transport. Its project is loaded. */
  readonly Body: FunctionComponent<{ readonly project: ProjectView }>;
}

/** The tabs of Edit, in order. */
export const SCREENS: readonly Screen[] = [{ name: 'Cues', Body: CueScreen }];
