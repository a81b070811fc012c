import fs from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { PluginPackage } from '../kernel/discovery.js';
import type { Atom, Layout, PatchFactory } from '../sdk/index.js';
import { BLOCK_FRAMES, isUserError, UserError } from '../sdk/index.js';
import { checkAllocation, measureCost } from './allocation.js';
import { checkContinuity, checkJump, checkRamps } from './continuity.js';
import { Findings } from './findings.js';
import { checkFinite, checkParameterRanges } from './finite.js';
import { DEFAULT_LAYOUTS, DEGENERATE_LAYOUTS, kitLayout } from './layouts.js';
import {
  checkDirection,
  checkEvenPower,
  checkMemory,
  checkPower,
  checkSymmetry,
} from './panning.js';
import { place, sphere } from './places.js';
import { drawPlots } from './plots.js';
import { announce } from './progress.js';
import type { CheckName, KitOptions, PatchReport } from './report.js';
import { responseOf } from './response.js';
import { atExtremes } from './settings.js';
import { checkBlockSize, checkInputsKept, checkReset, checkTail } from './signal.js';
import { describeSetup, SAMPLE_RATE, startTrial, type Setup, type Trial } from './trial.js';

const WAIVABLE = ['power', 'continuity', 'symmetry', 'direction'] as const;
const COST_LAYOUT = 'ring 32';

/** Measuring a signal panner takes many blocks a place, so its sweeps are coarser. */
const EFFORT = {
  gain: { gridStep: 5, pathSteps: 180, powerTolerance: 0.1 },
  signal: { gridStep: 15, pathSteps: 45, powerTolerance: 0.5 },
};

/** Every check of one patch in one role, over its argument lists and layouts. */
class Suite {
  private readonly findings: Findings;
  private readonly tested = new Set<string>();
  /** A flat layout and a raised one that the patch accepts, for the checks that take long. */
  private readonly typical = new Set<Layout>();
  private readonly refusals = new Map<string, { error: UserError; places: string[] }>();
  private readonly plots: string[] = [];
  private cost: PatchReport['cost'];

  constructor(
    private readonly base: Omit<Setup, 'args' | 'layout'>,
    private readonly options: KitOptions,
  ) {
    const waived: CheckName[] = WAIVABLE.filter(
      (check) => base.role === 'panner' && base.factory.conformance?.[check] === false,
    );
    if (base.factory.conformance?.blockSize === false) waived.push('block size');
    this.findings = new Findings(base.location, waived);
  }

  async run(): Promise<PatchReport> {
    const { name, role, factory } = this.base;
    const given = this.options.layouts ?? factory.conformance?.layouts;
    const layouts = (given ?? DEFAULT_LAYOUTS).map(kitLayout);
    const lists = this.options.args ? [this.options.args] : (factory.conformance?.args ?? [[]]);
    for (const args of lists) {
      await this.testAudioPath(args, layouts);
      for (const layout of layouts) await this.on(args, layout, (trial) => this.testLayout(trial));
      for (const layout of given ? [] : DEGENERATE_LAYOUTS.map(kitLayout)) {
        await this.on(args, layout, (trial) => this.testFinite(trial));
      }
    }
    const notes = [...this.refusals].map(
      ([message, { places }]) => `it refuses ${[...new Set(places)].join(', ')}: ${message}`,
    );
    if (lists.length === 0) {
      notes.push(`it was not run, since it needs arguments: add --args "${factory.usage ?? ''}"`);
    } else if (this.tested.size === 0 && this.refusals.size > 0) {
      const [{ error, places }] = this.refusals.values();
      const fix = `${error.fix ?? ''}\nSay what it needs under \`conformance\`: \`args\`, \`messages\` or \`layouts\`.`;
      const refusal = new UserError(`it cannot be built: ${error.message}`, fix.trim());
      this.findings.fail('contract', `${places[0]} and every other layout`, refusal);
      notes.length = 0;
    }
    const { cost, plots } = this;
    const checks = lists.length === 0 ? [] : this.findings.results();
    return { patch: name, role, layouts: [...this.tested], checks, notes, cost, plots };
  }

  /** Resolves to false if the patch cannot be built there. A `UserError` is a fair refusal. */
  private async on(
    args: readonly Atom[],
    layout: Layout,
    test: (trial: Trial) => Promise<unknown>,
  ): Promise<boolean> {
    const setup = { ...this.base, args, layout };
    const where = describeSetup(setup);
    announce(`being built for ${where}`);
    let trial: Trial;
    try {
      trial = await startTrial(setup);
    } catch (error) {
      if (isUserError(error)) {
        const refusal = this.refusals.get(error.message) ?? { error, places: [] };
        this.refusals.set(error.message, { error, places: [...refusal.places, where] });
      } else this.findings.fail('contract', where, error);
      return false;
    }
    await test(trial);
    await this.findings.run('contract', where, () => void trial.dispose());
    return true;
  }

  /** It comes first, while the optimiser has seen no more of the patch than a show would. */
  private async testAudioPath(args: readonly Atom[], layouts: readonly Layout[]): Promise<void> {
    const test = (trial: Trial): Promise<boolean> =>
      this.findings.run('allocation', describeSetup(trial.setup), async () => {
        try {
          return await checkAllocation(trial);
        } finally {
          this.cost ??= costOf(trial);
        }
      });
    const isRaised = ({ speakers }: Layout): boolean => speakers.some(({ z }) => z > 0.1);
    const flat = layouts.filter((layout) => !isRaised(layout));
    flat.sort((a, b) => Number(b.name === COST_LAYOUT) - Number(a.name === COST_LAYOUT));
    // Panners often take one road for a ring and another for a dome, so it tries one of each.
    let clean = true;
    for (const group of [flat, layouts.filter(isRaised)]) {
      for (const layout of clean ? group : []) {
        if (!(await this.on(args, layout, async (trial) => (clean = await test(trial))))) continue;
        this.typical.add(layout);
        break;
      }
    }
  }

  private testFinite(trial: Trial): Promise<boolean> {
    return this.findings.run('finite', describeSetup(trial.setup), async () => {
      const measured = checkFinite(trial, sphere(EFFORT[trial.built.kind].gridStep));
      await checkParameterRanges(trial, this.typical.has(trial.setup.layout));
      return measured;
    });
  }

  private async testLayout(trial: Trial): Promise<void> {
    const { setup } = trial;
    const where = describeSetup(setup);
    this.tested.add(setup.layout.name);
    // Nothing else can be measured on numbers that are not finite.
    if (!(await this.testFinite(trial))) return;
    if (setup.role === 'panner') await this.testPanning(trial);
    if (trial.built.kind === 'gain') return;
    await this.findings.run('contract', where, () => checkInputsKept(trial));
    if (this.typical.has(setup.layout))
      await this.findings.run('contract', where, () => checkTail(setup));
    await this.findings.run('block size', where, () => checkBlockSize(setup));
    await this.findings.run('reset', where, () => checkReset(setup));
  }

  private async testPanning(trial: Trial): Promise<void> {
    const { findings } = this;
    const { setup, built } = trial;
    const { layout } = built;
    const { power, direction } = setup.factory.conformance ?? {};
    const { gridStep, pathSteps, powerTolerance } = EFFORT[built.kind];
    const where = describeSetup(setup);
    const response = responseOf(trial);
    const onSpeakers = (layout?.speakers ?? []).map((one) => place(one.azimuth, one.elevation));
    const samples = [...onSpeakers, ...sphere(gridStep)].map((at) => ({
      at,
      gains: response(at),
      delays: response.delays?.(),
    }));

    await findings.run('power', where, () => checkPower(samples, power, powerTolerance));
    await findings.run('continuity', where, () => {
      const measured = checkContinuity(response, pathSteps);
      if (built.kind === 'signal') checkRamps(trial);
      if (built.kind === 'signal') checkJump(trial);
      return measured;
    });
    if (this.typical.has(setup.layout)) await this.testExtremes(trial);
    if (layout) {
      const tolerance = direction === false ? undefined : direction;
      await findings.run('symmetry', where, () => checkSymmetry(samples, response, layout));
      await findings.run('direction', where, () => checkDirection(samples, layout, tolerance));
    }
    if (built.kind === 'gain')
      await findings.run('reset', where, () => checkMemory(samples, response));

    if (this.options.plots === undefined) return;
    const title = `${setup.name} on ${where}`;
    const name = `${setup.name} ${where}`.replace(/[^\w.]+/g, '-');
    const file = path.resolve(this.options.plots, `${name}.svg`);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    writeFileAtomic.sync(file, drawPlots(title, response, layout, Math.min(gridStep, 10)));
    this.plots.push(file);
  }

  /** A parameter may turn a source, widen it or set its level, but may make no jump and no hole. */
  private async testExtremes(trial: Trial): Promise<void> {
    const { power } = trial.setup.factory.conformance ?? {};
    const { gridStep, pathSteps } = EFFORT[trial.built.kind];
    const where = describeSetup(trial.setup);
    await this.findings.run('power', where, () =>
      atExtremes(trial, (one) => checkEvenPower(responseOf(one), sphere(3 * gridStep), power)),
    );
    await this.findings.run('continuity', where, () =>
      atExtremes(trial, (one) => checkContinuity(responseOf(one), pathSteps / 3)),
    );
  }
}

function costOf(trial: Trial): PatchReport['cost'] {
  const nanoseconds = measureCost(trial);
  const share = (nanoseconds * 1e-9 * SAMPLE_RATE) / BLOCK_FRAMES;
  return { layout: describeSetup(trial.setup), nanoseconds, share };
}

/** A patch that suits either role gets a report for each. */
export async function testPatch(
  { location }: PluginPackage,
  name: string,
  factory: PatchFactory,
  options: KitOptions,
): Promise<PatchReport[]> {
  const suits = factory.kind === 'gain' ? 'panner' : (factory.role ?? 'transform');
  const messages = options.messages ?? factory.conformance?.messages ?? [];
  const reports: PatchReport[] = [];
  for (const role of suits === 'either' ? (['transform', 'panner'] as const) : [suits]) {
    reports.push(await new Suite({ location, name, factory, role, messages }, options).run());
  }
  return reports;
}
