import { isLoaded } from 'periphon-cues/service';
import { boolean, dbToGain, float, integer, LIMITS } from 'periphon/sdk';
import type { Host, PointDeclaration } from 'periphon/sdk';
import { SEND } from '../points/declarations.js';
import type { Crosspoints, Formula } from './crosspoints.js';

const ASSIGNS = 16;
const POINT = /^(\/.*)\/desk\/input\/([1-9]\d*)\/(?:(send|assign)\/([1-9]\d*)\/)?(\w+)$/;

const pan = (initial: number): PointDeclaration => float({ min: 0, max: 1, default: initial });

/** At even power. Odd auxes and buses are the left of a pair, as on a desk. */
const shareOf = (number: number, place: number): number =>
  Math.sin(((number % 2 === 1 ? 1 - place : place) * Math.PI) / 2);

const partnerOf = (number: number): number => number + (number % 2 === 1 ? 1 : -1);

function sendPoint(leaf: string, aux: number, auxes: number): PointDeclaration | undefined {
  if (aux > auxes) return undefined;
  if (leaf === 'pan') return partnerOf(aux) <= auxes ? pan(1 - (aux % 2)) : undefined;
  if (leaf === 'post') return boolean({ default: true });
  return leaf === 'level' ? SEND : undefined;
}

function assignPoint(leaf: string, assign: number): PointDeclaration | undefined {
  if (assign > ASSIGNS) return undefined;
  if (leaf === 'bus') return integer({ min: 0, max: LIMITS.sources, default: assign });
  return leaf === 'enabled' ? boolean() : undefined;
}

/** The system input whose sends or assigns a path belongs to. */
export const inputOf = (path: string): string | undefined =>
  path.includes('/desk/') ? POINT.exec(path)?.[2] : undefined;

/** Each input's aux sends, bus assigns and pan, in every project. */
export class Sends {
  constructor(
    private readonly host: Pick<Host, 'controls' | 'log' | 'projects'>,
    private readonly crosspoints: Crosspoints,
  ) {
    host.controls.provide((path) => this.declare(path));
    host.controls.subscribe(({ path }) => this.follow(path));
  }

  /** Takes up those of a project that was restored without a word to listeners. */
  resume(base: string): void {
    for (const path of this.host.controls.written(`${base}/desk/`)) this.follow(path);
  }

  private declare(path: string): PointDeclaration | undefined {
    const [, base, input, kind, index, leaf] = POINT.exec(path) ?? [];
    const project = leaf ? this.host.projects.get(base) : undefined;
    if (!project || !isLoaded(project) || !this.host.controls.describe(`input/${input}/level`))
      return undefined;
    if (kind === 'send') return sendPoint(leaf, Number(index), project.auxOutputs);
    if (kind === 'assign') return assignPoint(leaf, Number(index));
    return leaf === 'pan' ? pan(0.5) : undefined;
  }

  /** Two sends meet in a pair of auxes, and any assigns may meet in a bus, so those are worked together. */
  private follow(path: string): void {
    const [, base, input, kind, index] = (path.includes('/desk/') && POINT.exec(path)) || [];
    const desk = `${base}/desk/input/${input}`;
    const left = Number(index) - ((Number(index) + 1) % 2);
    if (kind === 'send') this.crosspoints.keep(`${desk}/send/${left}`, sends(base, input, left));
    if (kind !== 'assign') return;
    this.crosspoints.keep(`${desk}/assign`, this.assigns(base, input));
    this.checkAssign(base, `${desk}/assign/${index}`);
  }

  /** By name, so that the crosspoint is still found after a rebuild has moved its bus. */
  private busOf(base: string, number: number): string | undefined {
    const source = this.host.projects.get(base)?.sources[number - 1];
    return source && !source.joined && !source.vacant ? source.name : undefined;
  }

  private assigns(base: string, input: string): Formula {
    const desk = `${base}/desk/input/${input}`;
    return (get, add) => {
      const buses = new Set<number>();
      for (let assign = 1; assign <= ASSIGNS; assign++)
        if (get(`${desk}/assign/${assign}/enabled`)) buses.add(get(`${desk}/assign/${assign}/bus`));
      for (const bus of buses) {
        const name = this.busOf(base, bus);
        if (name) add(`${base}/source/${name}/input/${input}`, shareOf(bus, get(`${desk}/pan`)));
      }
    };
  }

  private checkAssign(base: string, assign: string): void {
    const { controls, log } = this.host;
    const bus = Number(controls.get(`${assign}/bus`));
    if (bus === 0 || !controls.get(`${assign}/enabled`) || this.busOf(base, bus)) return;
    log.warn({
      message: `input ${inputOf(`${assign}/bus`)} is assigned to bus ${bus}, which ${base} does not declare`,
      fix: 'Add a source to project.yaml, such as { name: vocals, signal: silence }. Its Index counts from 0.',
    });
  }
}

/** One input's sends to the pair of auxes that begins at `left`. */
function sends(base: string, input: string, left: number): Formula {
  return (get, add) => {
    for (const aux of [left, left + 1]) {
      const send = `${base}/desk/input/${input}/send/${aux}`;
      const [gain, place, post] = [
        dbToGain(get(`${send}/level`)),
        get(`${send}/pan`),
        get(`${send}/post`),
      ];
      // The host takes a pre-fader send before the mute too, and a muted singer must leave the wedges.
      if (!post && (get(`input/${input}/mute`) || get(`input/${input}/cut`))) continue;
      const to = (one: number): string => `${base}/aux/${one}/input/${input}${post ? '' : '/pre'}`;
      if (Number.isNaN(place)) add(to(aux), gain);
      else for (const one of [left, left + 1]) add(to(one), gain * shareOf(one, place));
    }
  };
}
