// Checked by hand: a schema library would add more to every start-up than the rest of the plugin.
import { UserError, type Atom } from 'periphon/sdk';
import { decode } from './protocol.js';

export interface Watch {
  readonly type: 'watch';
  /** The project in the Space panel. */
  readonly project?: string;
  readonly points: readonly string[];
  /** The sources whose trajectories are shown. */
  readonly outlines?: readonly string[];
  /** The show's files that are being edited. */
  readonly files?: readonly string[];
  readonly monitor?: { readonly filter: string; readonly droppedOnly: boolean };
}

export interface CallRequest {
  readonly type: 'call';
  readonly id: number;
  readonly name: string;
  /** The call checks it. */
  readonly input: unknown;
}

export type Request =
  | Watch
  | CallRequest
  | { readonly type: 'message'; readonly address: string; readonly args: readonly Atom[] }
  | { readonly type: 'load' | 'unload'; readonly base: string }
  | { readonly type: 'record' | 'play'; readonly file: string }
  | { readonly type: 'seen' | 'walk' | 'lock' | 'unlock' | 'stopRecording' | 'stopPlaying' };

const MAX_TEXT = 4096;
const MAX_ITEMS = 2048;
const MAX_FILES = 16;

const isText = (value: unknown): boolean => typeof value === 'string' && value.length <= MAX_TEXT;
const isAtom = (value: unknown): boolean => typeof value === 'number' || isText(value);
const isListOf = (value: unknown, fits: (item: unknown) => boolean, most = MAX_ITEMS): boolean =>
  Array.isArray(value) && value.length <= most && value.every(fits);

function isRequest(value: unknown): value is Request {
  const { type, project, points, outlines, monitor, address, args, base, file, files, id, name } =
    Object(value) as Record<string, unknown>;
  switch (type) {
    case 'watch':
      return (
        isListOf(points, isText) &&
        (outlines === undefined || isListOf(outlines, isText)) &&
        (files === undefined || isListOf(files, isText, MAX_FILES)) &&
        (project === undefined || isText(project)) &&
        (monitor === undefined || isText(Object(monitor).filter))
      );
    case 'call':
      return typeof id === 'number' && isText(name);
    case 'message':
      return isText(address) && isListOf(args, isAtom);
    case 'load':
    case 'unload':
      return isText(base);
    case 'record':
    case 'play':
      return isText(file);
    default:
      return ['seen', 'walk', 'lock', 'unlock', 'stopRecording', 'stopPlaying'].some(
        (word) => word === type,
      );
  }
}

export function parseRequest(json: string): Request {
  const request = decode(json);
  if (isRequest(request)) return request;
  throw new UserError('the host did not understand the page', 'Reload the page.');
}
