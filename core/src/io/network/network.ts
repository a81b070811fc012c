import type { NetworkConfig } from '../../show/model.js';
import { toProblem, UserError } from '../../sdk/index.js';
import type { Clock, Logger, Messages, Network } from '../../sdk/index.js';
import { allowList, hostAndPort, isLoopback } from './addresses.js';
import { PortTable } from './ports.js';
import type { Sockets } from './sockets.js';

export interface NetworkOptions {
  readonly config: NetworkConfig;
  readonly offset: number;
  /** Only `run` opens sockets. */
  readonly enabled: boolean;
  readonly clock: Clock;
  readonly messages: Messages;
  readonly log: Logger;
}

export interface HostNetwork extends Network {
  /** Warns of names in the `Ports` section that no plugin has asked for. Call it after `hostStart`. */
  reportUnknownPorts(): void;
  close(): Promise<void>;
}

const CARRIES = { osc: 'OSC', text: 'text', bytes: 'packets' };

/** What went wrong in opening a port, and what to do about it. */
function explain(error: unknown, name: string, bind: string): [cause: string, fix?: string] {
  const move = `choose another in the show's config: Ports { ${name} = <number> }`;
  switch ((error as NodeJS.ErrnoException).code) {
    case 'EADDRINUSE':
      return [
        'the port is in use',
        `Stop the program that has it (another Periphon?), move every port with --port-offset, or ${move}`,
      ];
    case 'EACCES':
      return ['this user may not open the port', `Stay above 1023, and ${move}`];
    case 'EADDRNOTAVAIL':
      return [
        `${bind} is not an address of this machine`,
        'Set Bind to one that is, or to 0.0.0.0 for all of them.',
      ];
    default:
      return [toProblem(error).message];
  }
}

export function createNetwork(options: NetworkOptions): HostNetwork {
  const { config, offset, clock, messages, log } = options;
  const { bind } = config;
  const ports = new PortTable(config.ports, offset);
  const allows = allowList(config.allow);
  let { enabled } = options;
  let loading: Promise<Sockets> | undefined;

  const sockets = (): Promise<Sockets> =>
    (loading ??= import('./sockets.js').then(
      ({ Sockets }) => new Sockets({ clock, messages, allows }, log),
    ));

  const reach = (): string => {
    if (isLoopback(bind)) return 'loopback only; Bind = 0.0.0.0 lets other machines in';
    if (config.allow.length > 0) return `open to ${config.allow.join(', ')}`;
    return 'open to every machine; Allow = <addresses> narrows that';
  };

  const port = (name: string, fallback: number): number | undefined => {
    const resolved = ports.resolve(name, fallback);
    return enabled ? resolved : undefined;
  };

  return {
    bind,
    port,
    allows,
    async listen(listener): Promise<void> {
      const { name, transport, format } = listener;
      const number = port(name, listener.port);
      if (number === undefined) return;
      const group = 'group' in listener && listener.group ? `, group ${listener.group}` : '';
      const place = `${transport} ${hostAndPort(bind, number)}`;
      try {
        await (await sockets()).listen(listener, bind, number);
      } catch (error) {
        const [cause, fix] = explain(error, name, bind);
        throw new UserError(
          `cannot open ${name} on ${place}${group}: ${cause}`,
          fix,
          ports.originOf(name),
        );
      }
      log.info(`${name}: ${CARRIES[format]} on ${place}${group} (${reach()})`);
    },
    send(ip, to, address, args): void {
      if (!enabled) return;
      void sockets().then(({ sender }) => enabled && sender.send(ip, to, address, args));
    },
    reportUnknownPorts(): void {
      for (const problem of ports.unknown()) log.warn(problem);
    },
    async close(): Promise<void> {
      enabled = false;
      await (await loading)?.close();
    },
  };
}
