import { isDeepStrictEqual } from 'node:util';
import type { ShowClock } from '../control/clock.js';
import { monotonicMs } from '../control/monotonic.js';
import { Log } from '../io/log.js';
import { PortLink } from '../io/midi/port-link.js';
import { findSystems, fullName, splitName } from '../io/midi/systems.js';
import type { PortNews, PortState, SystemRef } from '../io/midi/systems.js';
import { inject, injectable } from '../kernel/container.js';
import { HostHooks } from '../kernel/hooks.js';
import { PluginRegistry } from '../kernel/registry.js';
import { midiMessage } from '../runtime/midi-message.js';
import type { Engine } from '../runtime/protocol.js';
import { LIMITS, type KeptPorts, type Midi, type WantedPort } from '../sdk/index.js';
import { ProblemBoard } from './problem-board.js';
import { Router } from './router.js';
import { Status } from './status.js';
import { CLOCK, CurrentShow, ENGINE } from './tokens.js';

const subjectOf = ({ way, value }: WantedPort): string => `the MIDI ${way} "${value}"`;

/** The sound device's MIDI and the ports of plugins' MIDI systems, as one. */
@injectable()
export class HostMidi implements Midi {
  private readonly links = new Set<PortLink>();

  constructor(
    @inject(CurrentShow) private readonly show: CurrentShow,
    @inject(PluginRegistry) private readonly registry: PluginRegistry,
    @inject(ENGINE) private readonly engine: Engine,
    @inject(CLOCK) private readonly clock: ShowClock,
    @inject(HostHooks) private readonly hooks: HostHooks,
    @inject(ProblemBoard) private readonly problems: ProblemBoard,
    @inject(Router) private readonly router: Router,
    @inject(Status) private readonly status: Status,
    @inject(Log) private readonly log: Log,
  ) {}

  send(bytes: Uint8Array | readonly number[]): void {
    const message = midiMessage(bytes);
    this.engine.sendMidi?.(message);
    for (const link of this.links) link.send(message);
  }

  keepOpen(wanted: readonly WantedPort[], onOpen?: (port: WantedPort) => void): KeptPorts {
    const ports = this.show.mode === 'run' ? wanted : [];
    const systems = findSystems(this.registry.packages);
    const systemOf = ({ value }: WantedPort): SystemRef | undefined => splitName(systems, value)[0];
    for (const port of ports.filter((one) => !systemOf(one)))
      this.report(port, { problem: { message: 'no plugin reaches such ports' } });
    const kept = systems.flatMap((system) => {
      const own = ports.filter((port) => systemOf(port) === system);
      return own.length > 0 ? this.link(system, own, onOpen) : [];
    });
    return {
      tried: Promise.all(kept.map(({ tried }) => tried)).then(() => undefined),
      close: () => {
        for (const one of kept) one.close();
        for (const port of ports) this.problems.clear(subjectOf(port));
      },
    };
  }

  close(): void {
    for (const link of this.links) link.close();
    this.links.clear();
  }

  private link(
    system: SystemRef,
    wanted: readonly WantedPort[],
    onOpen?: (port: WantedPort) => void,
  ): KeptPorts {
    const ports = wanted.map(({ way, value }) => ({ way, value: splitName([system], value)[1] }));
    const known: PortState[] = [];
    let settle = (): void => undefined;
    const tried = new Promise<void>((resolve) => (settle = resolve));
    const link = new PortLink({ system, ports, device: this.status.read().device.name }, (news) => {
      if (news.type !== 'states') return this.take(news);
      for (const [i, state] of news.states.entries()) {
        if (isDeepStrictEqual(known[i], state)) continue;
        known[i] = state;
        this.report(wanted[i], 'open' in state ? { open: fullName(system, state.open) } : state);
        if ('open' in state) onOpen?.(wanted[i]);
      }
      settle();
    });
    this.links.add(link);
    const close = (): void => {
      this.links.delete(link);
      link.close();
      settle();
    };
    return { tried, close };
  }

  private take(news: PortNews): void {
    if (news.type === 'message') {
      const age = ((monotonicMs() - news.time) * this.clock.sampleRate) / 1000;
      const frame = Math.round(this.clock.now - age);
      this.hooks.midi.call({ bytes: Uint8Array.from(news.bytes), frame, port: news.port });
    } else if (news.type === 'dropped') {
      this.router.drop(
        { address: '', args: [], sender: { name: `midi ${news.port}` } },
        `${news.count} messages came beyond ${LIMITS.midiBytesPerSecond} bytes a second, or had over ${LIMITS.midiBytes} each`,
      );
    }
  }

  private report(port: WantedPort, state: PortState): void {
    const subject = subjectOf(port);
    if ('open' in state) {
      this.problems.clear(subject);
      return this.log.info(`midi: the ${port.way} "${state.open}" is open`);
    }
    const { message, fix } = state.problem;
    this.problems.report(subject, {
      problems: [{ message: `cannot use ${subject}: ${message}`, fix, origin: port.origin }],
      effect: `${subject} is away`,
    });
  }
}
