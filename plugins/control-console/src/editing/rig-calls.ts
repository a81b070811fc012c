import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { presetLayout, type InsertInfo, type Layout, type ProjectInfo } from 'periphon/sdk';
import { z } from 'zod';
import { LAYOUT_EXTENSIONS } from '../protocol.js';
import { defineCall } from './call.js';
import { fileName } from './file-calls.js';

export interface LayoutView {
  readonly layout: Layout | undefined;
  /** Set where it is a file inside the show. */
  readonly file?: string;
  /** A name that a copy of it can have. */
  readonly spare: string;
}

/** What the page needs to draw a patch. `panel` says whether it has one. */
export type PatchView = Pick<
  InsertInfo,
  'name' | 'description' | 'usage' | 'parameters' | 'bands' | 'sidechain' | 'meters'
> & { readonly panel: boolean };

const patchView = (patch: Omit<PatchView, 'panel'> & { readonly panel?: string }): PatchView => {
  const { name, description, usage, parameters, bands, sidechain, meters, panel } = patch;
  return { name, description, usage, parameters, bands, sidechain, meters, panel: !!panel };
};

function spareName({ files }: ProjectInfo): string {
  for (let number = 1; ; number++) {
    const name = number === 1 ? 'speakers.yaml' : `speakers-${number}.yaml`;
    try {
      files.resolve(name);
    } catch {
      return name;
    }
  }
}

const base = z.string().max(1024);

export const RIG_CALLS = {
  devices: defineCall({
    needs: 'operate',
    input: z.object({}),
    run: (_, { host }) => host.machine.devices(),
  }),
  restart: defineCall({
    needs: 'edit',
    input: z.object({}),
    run: (_, { host }) => host.machine.restart(),
  }),
  /** What a project would get from `layout = <name>`. */
  layout: defineCall({
    // Its errors can quote any file of the show, and the config holds the tokens.
    needs: 'edit',
    input: z.object({ base, name: fileName.optional() }),
    async run({ base, name }, { host }): Promise<LayoutView> {
      const project = host.projects.require(base);
      const playing = { layout: project.layout, spare: spareName(project) };
      if (name === undefined) return playing;
      const preset = path.extname(name).match(/[a-z]/i) ? undefined : presetLayout(name);
      if (preset) return { ...playing, layout: preset };
      const file = path.relative(host.show.folder, project.files.resolve(name));
      // No page gets to read a file outside the show.
      if (file.startsWith('..') || path.isAbsolute(file)) return playing;
      const layout = await host.projects.readLayout(file);
      return { ...playing, layout, file: file.replaceAll(path.sep, '/') };
    },
  }),
  /** The copies and the imports that earlier choices have left in the show. */
  layoutFiles: defineCall({
    needs: 'view',
    input: z.object({}),
    async run(_, { host }) {
      const [top, imported] = await Promise.all(
        ['.', 'layouts'].map((name) => readdir(path.join(host.show.folder, name)).catch(() => [])),
      );
      return [
        ...top.filter((name) => /^speakers(-\d+)?\.yaml$/.test(name)),
        ...imported
          .filter((name) => LAYOUT_EXTENSIONS.includes(path.extname(name)))
          .map((name) => `layouts/${name}`),
      ];
    },
  }),
  /** The patches that can be added as inserts, and the one that every input and output has. */
  processors: defineCall({
    needs: 'view',
    input: z.object({}),
    async run(_, { host }) {
      const patches = await host.projects.patches();
      const inserts = patches.filter(
        ({ role, configOnly, duty = 'limiter' }) =>
          role !== 'panner' && !configOnly && duty === 'limiter',
      );
      const strip = patches.find(({ duty }) => duty === 'strip');
      return {
        inserts: inserts.map(patchView).sort((a, b) => a.name.localeCompare(b.name)),
        strip: strip && patchView(strip),
      };
    },
  }),
  /** Those at work on `owner`, such as `source/2`, in order. */
  inserts: defineCall({
    needs: 'view',
    input: z.object({ base, owner: z.string().max(1024) }),
    run: ({ base, owner }, { host }) =>
      host.projects
        .require(base)
        .inserts.filter(({ path }) => path.startsWith(`${owner}/insert/`))
        .map(patchView),
  }),
  /** The nodes of a trajectory, which the page cannot work out from formulas. */
  trajectory: defineCall({
    needs: 'view',
    input: z.object({ base, id: z.number() }),
    run({ base, id }, { cues }) {
      const found = cues?.book(base)?.items.trajectory.find((one) => one.id === id);
      return found && { times: found.times, lanes: found.lanes };
    },
  }),
};
