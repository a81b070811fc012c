import { TRAJECTORY_LEVEL } from 'periphon-cues/service';
import { boolean } from 'periphon/sdk';
import type { ControlChange, Controls, Host, PointDeclaration } from 'periphon/sdk';
import { eqStatus } from './eq-status.js';
import { GAIN, GROUP, ISOLATE, LABEL, VGROUPS } from './declarations.js';
import { mirror, put } from './mirror.js';

const STRIP = /^(input|output|vgroup|\/.*\/(?:source|aux))\/([1-9]\d*)\/(.+)$/;

/** A strip can be in two VGroups. Each one's level and trim have an offset to themselves. */
const LAYERS = [1, 2] as const;
const FADERS = ['level', 'trim'] as const;
const OFFSETS = ['offset/1', 'offset/2', 'offset/3', 'offset/4'];

/** What is the operator's own, or is worked out from groups and solos. */
const OUTSIDE_THE_MIX = ['solo', 'isolate', 'trajectory/isolate', 'cut', 'flip', ...OFFSETS];

const COMMON = { solo: boolean(), label: LABEL, isolate: ISOLATE };
const CHANNEL_POINTS = new Map<string, PointDeclaration>(
  Object.entries({
    ...COMMON,
    enabled: boolean({ default: true }),
    'group/1': GROUP,
    'group/2': GROUP,
  }),
);
const GROUP_POINTS = new Map<string, PointDeclaration>(
  Object.entries({ ...COMMON, level: GAIN, trim: GAIN, mute: boolean(), invert: boolean() }),
);

/** A family is the strips of one kind, among which a solo acts. */
export const SYSTEM_FAMILIES = ['input', 'output'];
export const familiesOf = (base: string): string[] => [`${base}/source`, `${base}/aux`];
const familyOf = (strip: string): string => strip.slice(0, strip.lastIndexOf('/'));

export const isOutsideTheMix = (path: string): boolean =>
  path === 'system/isolate' || OUTSIDE_THE_MIX.includes(STRIP.exec(path)?.[3] ?? '');

/** Whether cues must leave the point alone. */
export function isIsolated(controls: Controls, path: string): boolean {
  if (path.endsWith('/isolate')) return false;
  if (path.startsWith('system/')) return Number(controls.get('system/isolate')) > 0;
  const [, family, number, leaf] = STRIP.exec(path) ?? [];
  if (!leaf) return false;
  const strip = `${family}/${number}`;
  const guards = [strip];
  if (leaf.startsWith('output/')) guards.push(leaf);
  if (
    /^(trajectory\/|[xyz]$|azimuth|elevation|distance|spread|param\/(pan|map_[ab])$)/.test(leaf) ||
    leaf === TRAJECTORY_LEVEL
  ) {
    guards.push(`${strip}/trajectory`);
  }
  return guards.some((guard) => Number(controls.get(`${guard}/isolate`)) > 0);
}

/**
 * What a desk adds to the engine's strips: labels, isolation, solo in place and VGroups. It works
 * through each strip's `cut`, `flip` and offsets, and writes them only where they must change.
 */
export class Strips {
  private readonly controls: Controls;
  /** Strips that are soloed, themselves or through a group, by family. */
  private readonly soloed = new Map<string, Set<string>>();
  private readonly grouped = new Set<string>();
  /** The families in which a strip has been soloed, disabled or grouped. */
  private readonly used = new Set<string>();

  constructor(private readonly host: Pick<Host, 'controls' | 'clock' | 'projects'>) {
    this.controls = host.controls;
    for (const offset of OFFSETS) this.controls.addToStrips(offset, 'level');
    this.controls.addToStrips('cut', 'mute');
    this.controls.addToStrips('flip', 'invert');
    this.controls.provide((path) => this.declare(path));
    this.controls.subscribe((change) => this.follow(change));
  }

  forget(families: readonly string[]): void {
    for (const family of families) this.soloed.delete(family);
    for (const strip of this.grouped) {
      if (families.includes(familyOf(strip))) this.grouped.delete(strip);
    }
  }

  /** Catches up with strips that were loaded or restored without a word to listeners. */
  refresh(families: readonly string[]): void {
    for (const family of families) {
      const used = this.controls
        .written(`${family}/`)
        .some((path) => /\/\d+\/(solo|enabled|cut|group\/\d)$/.test(path));
      if (used) this.used.add(family);
    }
    this.rearrange(families);
  }

  /** For strips that a rebuild may have moved. */
  rearrange(families: readonly string[]): void {
    this.forget(families);
    for (const family of families) {
      if (!this.used.has(family) && !this.controls.get('system/aux/mute')) continue;
      const strips = this.stripsOf(family);
      strips.forEach((strip) => this.noteSolo(strip));
      strips.forEach((strip) => this.regroup(strip));
    }
  }

  private declare(path: string): PointDeclaration | undefined {
    if (path === 'system/isolate') return ISOLATE;
    if (path === 'system/aux/mute') return boolean();
    const [, family, number, leaf] = STRIP.exec(path) ?? [];
    if (family === 'vgroup') return Number(number) <= VGROUPS ? GROUP_POINTS.get(leaf) : undefined;
    if (leaf === 'trajectory/isolate') {
      return this.controls.describe(`${family}/${number}/x`) && ISOLATE;
    }
    if (leaf === 'eq/status') return eqStatus(this.controls, `${family}/${number}`);
    const band = /^(eq\/\d+)\/label$/.exec(leaf)?.[1];
    const declaration = band ? LABEL : CHANNEL_POINTS.get(leaf);
    const sibling = `${family}/${number}/${band ? `${band}/q` : 'cut'}`;
    return declaration && this.controls.describe(sibling) ? declaration : undefined;
  }

  private follow({ path }: ControlChange): void {
    if (path === 'system/aux/mute') {
      const strips = this.host.projects.list().flatMap(({ base }) => this.stripsOf(`${base}/aux`));
      strips.forEach((strip) => this.updateCut(strip));
    }
    const [, family, number, leaf] = STRIP.exec(path) ?? [];
    const strip = `${family}/${number}`;
    if (family === 'vgroup') {
      const members = [...this.grouped].filter((member) => this.groupsOf(member).includes(strip));
      for (const member of members) this.regroup(member);
    } else if (leaf === 'solo' || leaf === 'enabled' || leaf?.startsWith('group/')) {
      this.used.add(family);
      this.regroup(strip);
    }
  }

  private stripsOf(family: string): string[] {
    const strips: string[] = [];
    while (this.controls.describe(`${family}/${strips.length + 1}/cut`)) {
      strips.push(`${family}/${strips.length + 1}`);
    }
    return strips;
  }

  /** The strip's group on each layer. */
  private groupsOf(strip: string): (string | undefined)[] {
    return LAYERS.map((layer) => {
      const index = Math.round(Number(this.controls.get(`${strip}/group/${layer}`)));
      return index < 0 ? undefined : `vgroup/${index + 1}`;
    });
  }

  /** How many of the strip's groups have the switch on. */
  private groupsWith(strip: string, leaf: string): number {
    const groups = new Set(this.groupsOf(strip));
    return [...groups].filter((group) => group && this.controls.get(`${group}/${leaf}`)).length;
  }

  /** True if that began or ended a solo in the strip's family. */
  private noteSolo(strip: string): boolean {
    const soloed = this.soloed.get(familyOf(strip)) ?? new Set();
    this.soloed.set(familyOf(strip), soloed);
    const before = soloed.size > 0;
    if (this.controls.get(`${strip}/solo`) || this.groupsWith(strip, 'solo')) soloed.add(strip);
    else soloed.delete(strip);
    return before !== soloed.size > 0;
  }

  private regroup(strip: string): void {
    const groups = this.groupsOf(strip);
    if (groups.some(Boolean)) this.grouped.add(strip);
    else this.grouped.delete(strip);
    groups.forEach((group, layer) => {
      const counted = groups.indexOf(group) === layer ? group : undefined;
      FADERS.forEach((fader, place) => {
        const offset = `${strip}/${OFFSETS[layer * FADERS.length + place]}`;
        if (counted) mirror(this.host, `${counted}/${fader}`, offset);
        else put(this.controls, offset, 0);
      });
    });
    put(this.controls, `${strip}/flip`, this.groupsWith(strip, 'invert') % 2 === 1);
    const affected = this.noteSolo(strip) ? this.stripsOf(familyOf(strip)) : [strip];
    affected.forEach((other) => this.updateCut(other));
  }

  private updateCut(strip: string): void {
    const soloed = this.soloed.get(familyOf(strip));
    const cut =
      (soloed !== undefined && soloed.size > 0 && !soloed.has(strip)) ||
      !this.controls.get(`${strip}/enabled`) ||
      this.groupsWith(strip, 'mute') > 0 ||
      (familyOf(strip).endsWith('/aux') && this.controls.get('system/aux/mute') === true);
    put(this.controls, `${strip}/cut`, cut);
  }
}
