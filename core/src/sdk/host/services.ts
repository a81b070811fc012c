import type { Hooks } from './hooks.js';
import type { Host } from './host.js';

/** The name and type of something that one plugin offers to others. Only the name is compared. */
export interface Service<T = unknown> {
  readonly name: string;
  /** A plugin that requires it also starts where nothing provides it. */
  readonly optional?: boolean;
  /** Never set: it carries the type. */
  readonly type?: T;
}

export interface Provider<T = unknown> {
  readonly service: Service<T>;
  /** Called once, in the host process, after the services that its plugin requires were made. */
  create(hooks: Hooks, host: Host): T;
}

export function service<T>(name: string): Service<T> {
  return { name };
}

export function optional<T>({ name }: Service<T>): Service<T | undefined> {
  return { name, optional: true };
}

/** Checks that `create` makes what the service promises. */
export function provide<T>(service: Service<T>, create: Provider<NoInfer<T>>['create']): Provider {
  return { service, create };
}
