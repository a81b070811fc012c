import type { ProjectContext } from '../control/project-context.js';
import type { MixControls, Roster, SourceControls } from '../control/project-points.js';
import type { PatchReport } from '../graph/chain-spec.js';
import { ownPannersOf, stagesOf, type Slot } from '../graph/slots.js';
import type { ControlValue, Frames, Modulator } from '../sdk/index.js';
import { findParameter } from '../sdk/parameter-values.js';
import type { ProjectConfig } from '../show/model.js';

/** A value that the files give. Its key outlasts builds, and is kept in the saved state. */
export interface Offer {
  readonly key: string;
  readonly value: unknown;
  /** Its source is broken, so the files' last word on it stands. */
  readonly suspended?: boolean;
  /** `isNew`: the files gave nothing under this key before. */
  apply(isNew: boolean): void;
}

type Value = ControlValue | Modulator | undefined;

const suspend = (offers: readonly Offer[], first: number): Offer[] =>
  offers.map((offer, i) => ({ ...offer, suspended: i < first }));

/** Lists what a project's files say of its control points. */
export class Offers {
  /** Modulators count from `start`. */
  constructor(
    private readonly context: ProjectContext,
    private readonly start: Frames = context.epoch,
  ) {}

  /** What follows from the files alone, and so is the same after a swap. It comes a few at a time. */
  *ofStrips(
    { sources, mixes }: Pick<Roster, 'sources' | 'mixes'>,
    config: ProjectConfig,
  ): Generator<Offer[]> {
    const { spec } = this.context;
    yield [
      this.point('volume', `${spec.base}/volume`, spec.rig.volume),
      this.point('mute', `${spec.base}/mute`, config.entry.mute || undefined),
    ];
    for (const source of sources.values()) yield this.ofSource(source);
    for (const mix of mixes.values()) yield this.strip(`mix/${mix.name}`, mix);
  }

  *ofPatches(
    { sources, inserts }: Pick<Roster, 'sources' | 'inserts'>,
    config: ProjectConfig,
  ): Generator<Offer[]> {
    const { spec, report } = this.context;
    for (const slot of stagesOf(config)) {
      const patch = report.patches.find(({ id }) => id === slot.id);
      if (patch) yield this.parameters(patch, slot, `${spec.base}/${slot.id}/param/`);
    }
    for (const source of sources.values()) yield this.ofOwnParameters(source);
    for (const { path, slot, patch } of inserts)
      yield [
        ...this.parameters(patch, slot, `${spec.base}/${path}/`).filter(
          ({ key }) => !key.endsWith('/bypass'),
        ),
        this.point(`${slot.id} bypass`, `${spec.base}/${path}/bypass`, slot.bypass || undefined),
      ];
  }

  ofSource(controls: SourceControls): Offer[] {
    const { name, prefix, transport, config } = controls;
    const offers: Offer[] = [
      {
        key: `${name} sound`,
        value: [config?.sound, config?.autoplay],
        apply: () => transport.begin(),
      },
      ...this.ofFile(controls),
      ...this.strip(name, controls, config?.coord),
      // One for every mix, so that a send which the files no longer give is taken away.
      ...this.context.spec.mixes.flatMap(({ name: mix }) => {
        const { level, distance } = config?.sends.find((send) => send.mix === mix) ?? {};
        return [
          this.point(`${name} send/${mix}`, `${prefix}send/${mix}`, level),
          this.point(`${name} send/${mix}/distance`, `${prefix}send/${mix}/distance`, distance),
        ];
      }),
    ];
    return config?.broken ? suspend(offers, config.broken.bare ? offers.length : 1) : offers;
  }

  /** A source's own values for the panner's parameters, or all those of a panner of its own. */
  ofOwnParameters({ name, prefix, config }: SourceControls): Offer[] {
    const own = ownPannersOf([config]).at(0);
    const panner = this.context.report.patches.find(({ id }) => id === (own?.id ?? 'panner'));
    if (own) return panner ? this.parameters(panner, own, `${prefix}param/`) : [];
    const declared = panner?.parameters ?? {};
    const offers = Object.keys(declared)
      .filter((id) => declared[id].perSource)
      .map((id) => {
        const given = config?.parameters.findLast((one) => findParameter(declared, one.id) === id);
        return this.point(`${name} ${panner?.name}/${id}`, `${prefix}param/${id}`, given?.value);
      });
    return config?.broken?.bare ? suspend(offers, offers.length) : offers;
  }

  private ofFile({ name, prefix, transport, config }: SourceControls): Offer[] {
    if (!config?.stream) return [];
    const settings = Object.entries(config.play ?? {}).map(([key, value]: [string, unknown]) => ({
      key: `${name} ${key}`,
      value,
      apply(isNew: boolean): void {
        const held: unknown = Reflect.get(transport.playback.settings ?? {}, key);
        if (held !== value && !(isNew && value === undefined))
          transport.configure({ [key]: value });
      },
    }));
    return [...settings, this.point(`${name} width`, `${prefix}width`, config.width)];
  }

  private strip(
    key: string,
    { prefix, position, config }: MixControls,
    coord?: NonNullable<SourceControls['config']>['coord'],
  ): Offer[] {
    const { gain, spread, vertical_spread: vertical, facing, ...place } = config?.values ?? {};
    const levels = [
      this.point(`${key} gain`, `${prefix}gain`, gain),
      this.point(`${key} mute`, `${prefix}mute`, config?.mute || undefined),
    ];
    // A mix has a position only if it is panned.
    if (key.startsWith('mix/') && !config?.to.some(({ bus }) => bus === 'panner')) return levels;
    const apply = (isNew: boolean): void => {
      if (!isNew) position.forget();
      // Cartesian keys that are left out are 0, not those of the front.
      const cartesian = (place.x ?? place.y ?? place.z) !== undefined;
      const given = Object.entries(place).filter(([, value]) => value !== undefined);
      const defaults = cartesian
        ? { x: 0, y: 0, z: 0 }
        : given.length > 0
          ? { azimuth: 0, elevation: 0, distance: 1 }
          : {};
      if (given.length > 0) position.begin(cartesian);
      for (const [axis, value] of Object.entries({ ...defaults, ...Object.fromEntries(given) }))
        this.write(prefix + axis, value);
      if (coord) position.setCoord(coord);
    };
    return [
      ...levels,
      this.point(`${key} spread`, `${prefix}spread`, spread),
      this.point(`${key} spread/vertical`, `${prefix}spread/vertical`, vertical),
      this.point(`${key} facing`, `${prefix}facing`, facing),
      { key: `${key} place`, value: [place, coord], apply },
    ];
  }

  private parameters(
    { id: node, name, parameters, values }: PatchReport,
    slot: Slot,
    prefix: string,
  ): Offer[] {
    return Object.entries(parameters).map(([id, parameter]) => {
      const modulated = slot.parameters.find(
        (one) => typeof one.value === 'object' && findParameter(parameters, one.id) === id,
      );
      const value =
        parameter.type === 'float' && !parameter.rebuild && typeof modulated?.value === 'object'
          ? modulated.value
          : values[id];
      const apply = (): void =>
        typeof value === 'number'
          ? this.context.store.put(prefix + id, { value })
          : this.write(prefix + id, value);
      return { key: `${node}/${name}/${id}`, value, apply };
    });
  }

  private point(key: string, path: string, value: Value): Offer {
    return {
      key,
      value,
      apply: (isNew) => (isNew && value === undefined ? undefined : this.write(path, value)),
    };
  }

  private write(path: string, value: Value): void {
    const { store } = this.context;
    if (value === undefined) store.reset(path);
    else if (typeof value === 'object') store.modulate(path, value, this.start);
    else store.set(path, value);
  }
}

const spellInfinity = (_key: string, value: unknown): unknown =>
  value === -Infinity ? '-inf' : value;

/**
 * Gives the writes for the values that the files give, except those that they gave last time too:
 * there, whatever was set since stands. It notes all in `configured`, for next time.
 */
export function weighOffers(
  offers: readonly Offer[],
  before: Readonly<Record<string, string>>,
  configured: Record<string, string>,
): (() => void)[] {
  const writes: (() => void)[] = [];
  for (const { key, value, apply, suspended } of offers) {
    const last = before[key] as string | undefined;
    const now = suspended ? last : (JSON.stringify(value, spellInfinity) ?? '');
    if (now === undefined) continue;
    // The old string where it will do, so that the new one is not kept through a collection.
    configured[key] = now === last ? last : now;
    if (now !== last) writes.push(() => apply(last === undefined));
  }
  return writes;
}

/** Weighs and writes them at once. Returns what the files gave, for next time. */
export function applyOffers(
  offers: readonly Offer[],
  before: Readonly<Record<string, string>>,
): Record<string, string> {
  const configured = {};
  for (const write of weighOffers(offers, before, configured)) write();
  return configured;
}
