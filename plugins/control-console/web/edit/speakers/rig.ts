import type { DocumentChange, Layout } from 'periphon/sdk';
import { Spot, textOf, valueAt } from '../../fields/slot.js';
import { call } from '../../link/calls.js';
import { edit, fileOf, useFile } from '../../link/files.js';
import type { FileView, ProjectView } from '../../protocol.js';
import { useAnswer } from '../parts/answer.js';
import { numberIn } from '../parts/numbers.js';
import { widened } from '../setup/channels.js';
import { layoutText, speakersIn, speakersOf, type PlacedSpeaker } from './layout-file.js';

/** In metres. `x` and `y` are its middle. */
export interface Picture {
  readonly file: string;
  readonly width: number;
  readonly x: number;
  readonly y: number;
}

export const PICTURE_WIDTH = 10;

/** A project's speakers as its files give them, which may be ahead of what plays. */
export interface Rig {
  readonly base: string;
  readonly show: FileView;
  readonly config: FileView;
  /** What its `layout` line says. */
  readonly name: string;
  readonly layout: Layout | undefined;
  /** Its file, where that is of Periphon's own kind and so can be changed. */
  readonly own: FileView | undefined;
  readonly speakers: readonly PlacedSpeaker[];
  readonly picture: Picture | undefined;
  /** Why the layout cannot be read. */
  readonly refusal: string | undefined;
}

function pictureIn({ top }: FileView): Picture | undefined {
  const file = textOf(valueAt(top, 'picture', 'file'));
  const [width = PICTURE_WIDTH, x = 0, y = 0] = ['width', 'x', 'y'].map((key) =>
    numberIn(valueAt(top, 'picture', key), 'm'),
  );
  return file ? { file, width, x, y } : undefined;
}

/** Undefined until it is known. */
export function useRig(project: ProjectView): Rig | undefined {
  const { base } = project;
  const show = useFile(fileOf('show'));
  const config = useFile(fileOf('config', base));
  const name = textOf(valueAt(config?.top, 'Panner', 'layout'));
  const asked = config && { base, name: name || undefined };
  const { value, refusal } = useAnswer('layout', asked, project);
  const isOwn = /\.ya?ml$/i.test(value?.file ?? '');
  const own = useFile(isOwn ? value?.file : undefined);
  if (!show || !config || !(value ?? refusal) || (isOwn && !own)) return undefined;
  const layout = value?.layout;
  const speakers = own ? speakersIn(own.top) : layout ? speakersOf(layout) : [];
  const picture = own && pictureIn(own);
  return { base, show, config, name, layout, own, speakers, picture, refusal };
}

/** A key of the `Configs` section. YAML may leave out that heading. */
export function settingOf(show: FileView, key: string): Spot {
  const isBare = valueAt(show.top, key) !== undefined || !valueAt(show.top, 'Configs');
  return new Spot(show, isBare ? [key] : ['Configs', key], 'the show');
}

/** Gives the show at least so many outputs, since a layout with more would be refused. */
export async function makeRoom({ show }: Rig, channels: number): Promise<void> {
  const outputs = settingOf(show, 'Outputs');
  const wider = widened(textOf(outputs.value), channels);
  if (wider) await outputs.save(wider, 'Outputs');
}

/** `name` is a preset, or a file of the show. */
export async function chooseLayout(rig: Rig, name: string): Promise<void> {
  const { layout } = await call('layout', { base: rig.base, name });
  await makeRoom(rig, layout?.channels ?? 0);
  await edit(rig.config.file, `chose the layout ${name}`, (top): DocumentChange[] => [
    ...(valueAt(top, 'Panner') ? [] : [{ set: ['Panner', 'patch'], value: 'panner.3d.vbap' }]),
    { set: ['Panner', 'layout'], value: name },
  ]);
}

/** Writes the speakers to a file of Periphon's own, and plays on that. */
export async function copyLayout(rig: Rig, layout: Layout, radius: number): Promise<void> {
  const { spare } = await call('layout', { base: rig.base });
  const changes = [{ text: layoutText(layout, radius) }];
  await edit(spare, `copied the speakers to ${spare}`, changes);
  await chooseLayout(rig, spare);
}
