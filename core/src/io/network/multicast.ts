import os from 'node:os';
import { isLoopback } from './addresses.js';

export interface Membership {
  /** The address of a second socket, where the port's own would not hear the group. */
  readonly bind?: string;
  /** The addresses of the interfaces on which to join. */
  readonly interfaces: readonly string[];
}

const everyInterface = (): string[] =>
  Object.values(os.networkInterfaces()).flatMap(
    (addresses) =>
      addresses?.find(({ family, internal }) => family === 'IPv4' && !internal)?.address ?? [],
  );

/** How to hear an IPv4 group on the interfaces that `Bind` allows, and on no other. */
export function membership(
  bind: string,
  group: string,
  platform = process.platform,
  all = everyInterface,
): Membership {
  const everywhere = bind === '0.0.0.0' || bind === '::';
  const interfaces = everywhere ? all() : [isLoopback(bind) ? '127.0.0.1' : bind];
  // Only Windows gives a group's datagrams to a socket that is bound to one interface.
  return bind === '0.0.0.0' || platform === 'win32' ? { interfaces } : { bind: group, interfaces };
}
