import { boolean, dbToGain, float, LIMITS, toProblem, UserError } from 'periphon/sdk';
import type { Host, PointDeclaration, Problem, ProjectInfo, Setting } from 'periphon/sdk';
import { parseIndices } from '../points/address.js';
import type { Crosspoints } from './crosspoints.js';

/** The config section that gives each listen bus its outputs. */
export const LISTEN_SECTION = 'Listen';

const BUSES = Array.from({ length: LIMITS.listenBuses }, (_, i) => i + 1);
const SWITCH = /^(.*)\/listen\/(\d)\/enabled$/;
const GROUP_SWITCH = /^(vgroup\/\d+)\/listen$/;
const MEMBERSHIP = /^(.*)\/group\/\d$/;
const LEVEL = /^system\/listen\/(\d)\/level$/;
const HOLDS = { strips: 'system/listen/hold', groups: 'system/listen/groups/hold' };

/** Listening is the operator's own. */
export const isListening = (path: string): boolean =>
  SWITCH.test(path) || GROUP_SWITCH.test(path) || path.startsWith('system/listen/');

/** A group is heard on the first. */
const busOf = (path: string): number => Number(SWITCH.exec(path)?.[2] ?? 1);

/** PFL and AFL: switches that work the levels into the host's listen buses. */
export class Listen {
  /** By bus, its outputs. */
  private outputs = new Map<number, readonly number[]>();
  /** The switches that are on, and the frame on which each was pressed. */
  private readonly on = new Map<string, number>();
  private started = false;

  constructor(
    private readonly host: Pick<Host, 'clock' | 'controls'>,
    private readonly crosspoints: Crosspoints,
  ) {
    host.controls.provide((path) => this.declare(path));
    host.controls.subscribe(
      ({ path, value }) => this.outputs.size > 0 && this.follow(path, value === true),
    );
  }

  configure(settings: readonly Setting[], outputs: number): Problem[] {
    const wasUsed = this.outputs.size > 0;
    this.outputs = new Map();
    const problems = settings.flatMap(({ key, value, origin }) => {
      try {
        const bus = BUSES.find((one) => key.replace(/[\s_-]/g, '') === `bus${one}`);
        if (!bus)
          throw new UserError(`there is no listen bus "${key}"`, 'Write Bus1 = 15 16, or Bus2.');
        this.outputs.set(bus, parseIndices(value.join(' '), outputs, 'a listen output'));
        return [];
      } catch (error) {
        return [toProblem(error, origin)];
      }
    });
    if (this.started && (wasUsed || this.outputs.size > 0)) this.wireOutputs();
    return problems;
  }

  /** A warning if the project plays through an output that is meant for the operator. */
  clashWith({ base, pannerChannels, auxChannels }: ProjectInfo): Problem | undefined {
    const shared = [...this.outputs.values()]
      .flat()
      .find((output) => pannerChannels.includes(output) || auxChannels.includes(output));
    if (shared === undefined) return undefined;
    return {
      message: `output ${shared} carries a listen bus, and ${base} plays through it too`,
      fix: 'Give the Listen section outputs that the audience does not hear.',
    };
  }

  start(): void {
    this.started = true;
    if (this.outputs.size > 0) this.wireOutputs();
    this.resume('');
  }

  /** Takes up the switches below a path that were restored without a word to listeners. */
  resume(prefix: string): void {
    const { controls } = this.host;
    for (const path of this.outputs.size > 0 ? controls.written(prefix) : [])
      if (isListening(path) && controls.get(path) === true) this.press(path, -Infinity);
    if (this.on.size > 0) this.routeMembers();
  }

  /** A rebuild may have moved the buses that are being listened to. */
  refresh(base: string): void {
    if (this.on.size > 0) this.resume(`${base}/`);
  }

  private wireOutputs(): void {
    for (const bus of BUSES) {
      const path = `system/listen/${bus}`;
      this.crosspoints.keep(
        path,
        (get, add) => {
          for (const output of new Set(this.outputs.get(bus)))
            add(`${path}/output/${output}`, dbToGain(get(`${path}/level`)));
        },
        this.host.controls.written(`${path}/output/`),
      );
    }
  }

  private declare(path: string): PointDeclaration | undefined {
    const { outputs, host } = this;
    if (path === HOLDS.strips || path === HOLDS.groups)
      return outputs.size > 0 ? boolean() : undefined;
    if (outputs.has(Number(LEVEL.exec(path)?.[1])))
      return float({ min: -Infinity, max: 0, default: 0, unit: 'dB' });
    const group = GROUP_SWITCH.exec(path)?.[1];
    const behind = group ? `${group}/mute` : SWITCH.test(path) && path.slice(0, -'/enabled'.length);
    return behind && outputs.has(busOf(path)) && host.controls.describe(behind)
      ? boolean()
      : undefined;
  }

  private follow(path: string, isOn: boolean): void {
    const member = MEMBERSHIP.exec(path)?.[1];
    if (member) return this.route(member);
    if (!SWITCH.test(path) && !GROUP_SWITCH.test(path)) return;
    if (!isOn) return void this.on.delete(path);
    const { controls, clock } = this.host;
    const { now } = clock;
    this.press(path, now);
    if (GROUP_SWITCH.test(path)) this.routeMembers();
    if (controls.get(GROUP_SWITCH.test(path) ? HOLDS.groups : HOLDS.strips)) return;
    // Only earlier ones let go, so that one message can switch on several.
    for (const [other, pressed] of this.on) {
      if (pressed === now || busOf(other) !== busOf(path)) continue;
      if (controls.describe(other)) controls.set(other, false);
      this.on.delete(other);
    }
  }

  private press(path: string, frame: number): void {
    const strip = SWITCH.exec(path)?.[1];
    if (strip ?? GROUP_SWITCH.test(path)) this.on.set(path, frame);
    if (strip) this.route(strip);
  }

  private routeMembers(): void {
    for (const path of this.host.controls.written('')) {
      const member = MEMBERSHIP.exec(path)?.[1];
      if (member) this.route(member);
    }
  }

  private route(strip: string): void {
    this.crosspoints.keep(`${strip}/listen`, (get, add) => {
      const groups = [1, 2].map((layer) => Math.round(get(`${strip}/group/${layer}`)) + 1);
      const inGroup = groups.some((group) => group > 0 && get(`vgroup/${group}/listen`));
      for (const bus of BUSES)
        if (get(`${strip}/listen/${bus}/enabled`) || (bus === 1 && inGroup))
          add(`${strip}/listen/${bus}`, 1);
    });
  }
}
