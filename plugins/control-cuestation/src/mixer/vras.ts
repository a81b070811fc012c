import { isLoaded } from 'periphon-cues/service';
import { boolean, dbToGain, integer, LIMITS } from 'periphon/sdk';
import type { Host, PointDeclaration } from 'periphon/sdk';
import { GROUP, SEND } from '../points/declarations.js';
import { reverbOf } from '../points/reverbs.js';
import type { Crosspoints, Formula } from './crosspoints.js';

const CHANNELS = 128;
const POINT = /^(\/.*)\/vras\/([1-9]\d*)\/channel\/([1-9]\d*)\/(.+)$/;

function channelPoint(leaf: string, channel: number): PointDeclaration | undefined {
  if (leaf === 'input') return integer({ min: 0, max: LIMITS.channels, default: channel });
  if (leaf === 'level') return SEND;
  if (leaf === 'mute') return boolean();
  return leaf === 'group/1' || leaf === 'group/2' ? GROUP : undefined;
}

/** A VRAS unit's channels, which feed system inputs to the mix that its reverb is on. */
export class VrasChannels {
  /** By unit's path, the channels that have been set. */
  private readonly used = new Map<string, Set<string>>();

  constructor(
    private readonly host: Pick<Host, 'controls' | 'projects'>,
    private readonly crosspoints: Crosspoints,
  ) {
    host.controls.provide((path) => this.declare(path));
    host.controls.subscribe(({ path }) => this.follow(path));
  }

  /** Takes up those of a project that was restored without a word to listeners. */
  resume(base: string): void {
    for (const path of this.host.controls.written(`${base}/vras/`)) this.follow(path);
  }

  private declare(path: string): PointDeclaration | undefined {
    const [, base, unit, channel, leaf] = POINT.exec(path) ?? [];
    const project = leaf ? this.host.projects.get(base) : undefined;
    const exists = project && isLoaded(project) && reverbOf(project, Number(unit));
    return exists && Number(channel) <= CHANNELS ? channelPoint(leaf, Number(channel)) : undefined;
  }

  private follow(path: string): void {
    const [, base, number, channel] = (path.includes('/vras/') && POINT.exec(path)) || [];
    if (!base) return;
    const unit = `${base}/vras/${number}`;
    const channels = (this.used.get(unit) ?? new Set<string>()).add(`${unit}/channel/${channel}`);
    this.used.set(unit, channels);
    this.crosspoints.keep(unit, this.feeds(base, Number(number), channels));
  }

  private feeds(base: string, unit: number, channels: ReadonlySet<string>): Formula {
    return (get, add) => {
      const project = this.host.projects.get(base);
      const reverb = project && reverbOf(project, unit);
      for (const channel of reverb ? channels : []) {
        const numbers = [1, 2].map((layer) => Math.round(get(`${channel}/group/${layer}`)) + 1);
        const groups = [...new Set(numbers)].flatMap((one) => (one > 0 ? `vgroup/${one}` : []));
        if ([channel, ...groups].some((strip) => get(`${strip}/mute`))) continue;
        let level = get(`${channel}/level`);
        for (const group of groups) level += get(`${group}/level`) + get(`${group}/trim`);
        add(`${base}/${reverb?.mix}/input/${get(`${channel}/input`)}`, dbToGain(level));
      }
    };
  }
}
