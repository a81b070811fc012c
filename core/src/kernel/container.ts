import 'reflect-metadata';
import {
  container,
  instanceCachingFactory,
  type DependencyContainer,
  type InjectionToken,
} from 'tsyringe';
import type {
  Layout,
  Logger,
  PatchContext,
  PatchFactory,
  Plugin,
  ShowFiles,
} from '../sdk/index.js';
import { ringLayout } from '../sdk/index.js';

// Three levels: a thread's plugins and sample rate, a project's services, and one patch's own.

export type Container = DependencyContainer;
export type Token<T> = InjectionToken<T>;

// From here, so that reflect-metadata is loaded before any class is decorated.
export { inject, injectable } from 'tsyringe';

const patchToken = (name: string): string => `patch ${name}`;

/** Wrapped, since tsyringe takes an undefined value for a missing provider. */
function provide(scope: Container, values: Partial<PatchContext>): void {
  for (const [token, value] of Object.entries(values)) {
    scope.register(token, { useFactory: () => value });
  }
}

/** `make` is called when the token is first resolved. */
export function registerOnce<T>(scope: Container, token: Token<T>, make: () => T): void {
  scope.register(token, { useFactory: instanceCachingFactory(make) });
}

export function createHostContainer(sampleRate: number): Container {
  const scope = container.createChildContainer();
  provide(scope, { sampleRate, readSound: undefined });
  return scope;
}

export function registerPlugin(scope: Container, plugin: Plugin): void {
  for (const [name, factory] of Object.entries(plugin.patches ?? {})) {
    scope.register(patchToken(name), { useValue: factory });
  }
}

export interface ProjectServices {
  readonly log: Logger;
  readonly files: ShowFiles;
  readonly layout?: Layout;
}

export function createProjectContainer(host: Container, services: ProjectServices): Container {
  const scope = host.createChildContainer();
  const { log, files, layout } = services;
  provide(scope, { log, files, hasLayout: layout !== undefined, ...(layout && { layout }) });
  return scope;
}

export function resolveFactory(project: Container, name: string): PatchFactory | undefined {
  const token = patchToken(name);
  return project.isRegistered(token, true) ? project.resolve<PatchFactory>(token) : undefined;
}

const SERVICES = [
  ...['args', 'parameters', 'role', 'layout', 'hasLayout'],
  ...['inputs', 'outputs', 'sampleRate', 'log', 'files', 'readSound'],
] as const;

/** `own` adds to the project's services, or replaces them. */
export function createPatchContext(
  project: Container,
  own: Partial<PatchContext>,
  ringSize: number,
): PatchContext {
  const scope = project.createChildContainer();
  provide(scope, own);
  if (!scope.isRegistered('layout', true)) {
    registerOnce(scope, 'layout', () => ringLayout(ringSize));
  }
  const context = {};
  for (const token of SERVICES) {
    // Resolving allocates, and a plugin may well read `context.parameters` on the audio path.
    const get = (): unknown => {
      const value = scope.resolve(token);
      Object.defineProperty(context, token, { value });
      return value;
    };
    Object.defineProperty(context, token, { enumerable: true, configurable: true, get });
  }
  return context as PatchContext;
}
