import type { Container } from '../kernel/container.js';
import {
  createHostContainer,
  createProjectContainer,
  registerPlugin,
  resolveFactory,
} from '../kernel/container.js';
import { originOfThrow } from '../kernel/import-file.js';
import { importPlugin } from '../kernel/import-plugin.js';
import { describePatch } from '../kernel/registry.js';
import type { Layout, Logger, Origin, Plugin, Problem, ShowFiles } from '../sdk/index.js';
import type { Hertz, Sound } from '../sdk/index.js';
import { isUserError, toProblem, UserError } from '../sdk/index.js';
import { Problems } from '../sdk/problems.js';
import { createShowFiles } from '../show/show-files.js';
import type { ChainSpec, Decoders, PatchReport, PatchSpec } from './chain-spec.js';
import { widthOf } from './channels.js';
import {
  instancesOf,
  instantiate,
  type InstanceRequest,
  type Instantiated,
} from './instantiate.js';

export interface BuiltPatch {
  readonly id: string;
  /** Its place among the chain's patches. */
  readonly index: number;
  readonly spec: PatchSpec;
  readonly built: Instantiated;
  readonly report: PatchReport;
}

export interface BuildServices {
  /** For what plugins log after the build, and their notes during it. */
  readonly log: Logger;
  /** Told which node's code is about to run, in case it never returns. */
  starting?(id: string): void;
  /** Told the place from 1 of the message that it is given, negated for a slow one, and then 0. */
  readonly sending?: (place: number) => void;
  readonly readSound?: (path: string, label: string, rate: Hertz, by: Decoders) => Promise<Sound>;
}

export type PatchRequest = Omit<InstanceRequest, 'patch' | 'services'> & {
  readonly layout?: Layout;
};

/** Instantiates one chain's patches, and collects what goes wrong with them. */
export class PatchBuilder {
  readonly problems = new Problems();
  readonly patches: BuiltPatch[] = [];
  /** The full paths that were asked for. */
  readonly filesRead = new Set<string>();
  /** Once it is set, messages may come from the network, and warnings go straight to the log. */
  finished = false;
  private readonly host: Container;
  private readonly project: Container;
  private readonly plugins = new Map<string, Plugin>();

  constructor(
    private readonly chain: Pick<ChainSpec, 'scope' | 'format' | 'layout'>,
    private readonly services: BuildServices,
  ) {
    const { log } = services;
    this.host = createHostContainer(chain.format.sampleRate);
    this.project = createProjectContainer(this.host, {
      log,
      files: this.files(),
      layout: chain.layout,
    });
  }

  /** Undefined if it failed, which is recorded. */
  async build(
    id: string,
    spec: PatchSpec,
    { layout, ...request }: PatchRequest,
  ): Promise<BuiltPatch | undefined> {
    const { plugin, sent = [], trusted = [], decoders } = spec;
    const patch = { ...spec.patch, messages: [...spec.patch.messages, ...sent] };
    const { sampleRate, smoothing } = this.chain.format;
    const files = this.files(
      (file) => (spec.confined === true || this.finished) && !trusted.includes(file),
    );
    const { readSound } = this.services;
    const services = {
      files,
      readSound:
        readSound &&
        decoders &&
        (async (name: string): Promise<Sound> => {
          const path = files.resolve(name);
          return readSound(path, files.label(path), sampleRate, decoders);
        }),
      log: this.logFor(patch.origin),
      ...(layout && { layout, hasLayout: true }),
    };
    this.services.starting?.(id);
    try {
      const code = this.plugins.get(plugin.location) ?? (await importPlugin(plugin));
      this.plugins.set(plugin.location, code);
      registerPlugin(this.host, code);
      const frames = Math.max(1, Math.round((smoothing * sampleRate) / 1000));
      const built = await instantiate(this.project, {
        ...request,
        patch,
        services,
        smoothing: frames,
        sending: this.services.sending,
      });
      const report = this.describe(id, spec, built, request.inputs);
      this.patches.push({ id, index: this.patches.length, spec, built, report });
      return this.patches.at(-1);
    } catch (error) {
      if (isUserError(error)) return this.problems.catch(error, patch.origin);
      const thrownAt = originOfThrow(error, plugin.location);
      const where = thrownAt && `It threw at ${files.label(thrownAt.file)}:${thrownAt.line}.`;
      const message = `${patch.name} (${plugin.name}) failed to start: ${toProblem(error).message}`;
      return void this.problems.error(message, where, patch.origin);
    }
  }

  /** The project's files. Those for which `isConfined` holds must lie inside the show folder. */
  files(isConfined: (name: string) => boolean = () => false): ShowFiles {
    const { scope } = this.chain;
    const [open, confined] = [
      createShowFiles(scope),
      createShowFiles({ ...scope, confined: true }),
    ];
    const resolve = (name: string): string => {
      const file = (isConfined(name) ? confined : open).resolve(name);
      if (!this.finished) this.filesRead.add(file);
      return file;
    };
    return {
      label: open.label,
      resolve,
      readText: (name) => open.readText(resolve(name)),
      readYaml: (name) => open.readYaml(resolve(name)),
    };
  }

  logFor(origin: Origin): Logger {
    const { log } = this.services;
    const located = (problem: string | Problem): Problem =>
      typeof problem === 'string'
        ? { message: problem, origin }
        : { ...problem, origin: problem.origin ?? origin };
    const once = (list: Problem[], problem: Problem): void => {
      // A signal panner's instances all say the same.
      if (!list.some(({ message }) => message === problem.message)) list.push(problem);
    };
    return {
      info: (message) => log.info(message),
      warn: (problem) =>
        this.finished ? log.warn(located(problem)) : once(this.problems.warnings, located(problem)),
      error: (problem) =>
        this.finished ? log.error(located(problem)) : once(this.problems.errors, located(problem)),
    };
  }

  private describe(
    id: string,
    { patch, plugin }: PatchSpec,
    built: Instantiated,
    inputs: number,
  ): PatchReport {
    const factory = resolveFactory(this.project, patch.name);
    if (!factory) throw new UserError(`the ${id} has no patch`);
    const { ids, numbers, declared } = built.parameters;
    const [instance] = instancesOf(built);
    return {
      ...describePatch(patch.name, factory, plugin),
      id,
      args: patch.args,
      parameters: declared,
      inputs,
      outputs: widthOf(built),
      layout: built.layout,
      drawing: instance.drawing,
      values: Object.fromEntries(ids.map((one, i) => [one, built.modulators[one] ?? numbers[i]])),
      modulationOutputs: ('modulationOutputs' in instance && instance.modulationOutputs) || [],
      latency: built.latency,
    };
  }
}
