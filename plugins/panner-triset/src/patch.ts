import { expectAtMost, float, gainPanner, integer, speakerMesh, speakersFor } from 'periphon/sdk';
import type { Atom, Layout, ShowFiles } from 'periphon/sdk';
import { drawnMap } from './drawn-map.js';
import { FloorMap } from './floor-map.js';
import { readMapFile, type MapFile } from './map-file.js';
import type { PanningMap } from './map.js';
import { layoutOutputs, plainOutputs } from './outputs.js';
import { TrisetPanner } from './panner.js';
import { SurroundMap } from './surround-map.js';

const USAGE = '[map...]';
const MOST_MAPS = 32;

/** Undefined for the word `layout`, or a number of outputs, which ask for the layout's own map. */
function readMap(arg: Atom, files: ShowFiles): MapFile | undefined {
  if (typeof arg === 'number' || arg.toLowerCase() === 'layout') return undefined;
  return readMapFile(files.readYaml(arg));
}

function layoutMap(layout: Layout, outputs: number): PanningMap {
  return FloorMap.of(layout, outputs) ?? new SurroundMap(layout, speakerMesh(layout), outputs);
}

function mapNumber(usual: number, letter: string): ReturnType<typeof integer> {
  const description = `Which of the line's maps is map ${letter}. Beyond the last, it is the last`;
  return integer({ min: 1, max: MOST_MAPS, default: usual, perSource: true, description });
}

export const triset = gainPanner({
  description: "Panning over a drawn map of triangles, or over the layout's own",
  usage: USAGE,
  parameters: {
    divergence: float({
      min: 0,
      max: 1,
      default: 0,
      perSource: true,
      description: 'The part of a source that goes to all speaker nodes evenly',
    }),
    pan: float({ min: 0, max: 1, default: 0, perSource: true, description: 'From map A to map B' }),
    map_a: mapNumber(1, 'A'),
    map_b: mapNumber(2, 'B'),
  },
  messages: {},
  create(context) {
    const { args, log } = context;
    expectAtMost(args, MOST_MAPS, `panner.triset ${USAGE}`);
    const files = (args.length > 0 ? args : ['layout']).map((arg) => readMap(arg, context.files));

    const nodes = files.flatMap((file) => file?.nodes ?? []);
    const speakers = (): Layout =>
      speakersFor(
        context,
        args.find((arg) => typeof arg === 'number'),
      );
    const outputs =
      context.hasLayout || files.includes(undefined)
        ? layoutOutputs(nodes, speakers())
        : plainOutputs(nodes, context.outputs);
    const maps = files.map((file) =>
      file ? drawnMap(file, outputs, log) : layoutMap(speakers(), outputs.count),
    );
    return new TrisetPanner(maps, outputs, context.parameters);
  },
});
