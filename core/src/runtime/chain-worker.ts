// The thread of one chain: builds it, then renders it until it is retired or fails.
import { format } from 'node:util';
import { deserialize } from 'node:v8';
import { workerData } from 'node:worker_threads';
import { Arena } from '../engine/arena.js';
import { ChainControl } from '../engine/chain-control.js';
import { ChainFlag, ChainMemory, ChainState } from '../engine/chain-memory.js';
import { Chain } from '../engine/chain.js';
import { CommandReader } from '../engine/command-queue.js';
import type { ChainPayload } from '../engine/commands.js';
import { PageCache } from '../engine/page-cache.js';
import { NotFiniteError } from '../engine/steps.js';
import { SystemMemory } from '../engine/system-memory.js';
import { wakeups } from '../engine/wakeups.js';
import { metersOf } from '../graph/patch-meters.js';
import { buildChain, disposeChain, type BuiltChain } from '../graph/build-chain.js';
import { SCRIPT, sourceSpecs, type SourceSpec } from '../graph/chain-spec.js';
import { readWholeSound } from '../io/sound/whole.js';
import { originOfThrow } from '../kernel/import-file.js';
import { toProblem, type Logger, type LogLevel, type Problem } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';
import { labelFor } from '../show/show-files.js';
import { ChainLoop, OutOfMemoryError } from './chain-loop.js';
import { partBlamed, type ChainMessage, type ChainWorkerData } from './chain-messages.js';
import { useFutex } from './futex.js';
import { CHAIN_PRIORITY, setThreadPriority } from './priority.js';
import type { ChainFault } from './protocol.js';
import { threadId } from './real-time.js';

const data = workerData as ChainWorkerData;
const { id, parcels, kernels, system, commands, events, sending, offline, spare } = data;
const sources = parcels?.flatMap((parcel) => deserialize(parcel) as SourceSpec[]);
const spec = sources ? { ...data.spec, sources } : data.spec;
const post = (message: ChainMessage): void => events.postMessage(message);

/** The watchdog takes a finished chain out of real time at its next heartbeat. */
const LOWERING_LIMIT_MS = 100;
/** Code that logs on every block must not flood the host. */
const MOST_LINES_A_SECOND = 50;
let [second, lines] = [0, 0];

function logAt(level: LogLevel): (problem: string | Problem) => void {
  return (problem) => {
    const now = Math.floor(Date.now() / 1000);
    [second, lines] = [now, now === second ? lines + 1 : 1];
    if (lines > MOST_LINES_A_SECOND) return;
    const { message, fix, origin } =
      typeof problem === 'string' ? ({ message: problem } as Problem) : problem;
    post({ type: 'log', level, problem: { message, fix, origin } });
  };
}

const log: Logger = { info: logAt('info'), warn: logAt('warning'), error: logAt('error') };

// A worker's stdout needs its event loop, which never turns once the chain is playing.
console.log = console.info = console.debug = (...args: unknown[]) => log.info(format(...args));
console.warn = console.error = (...args: unknown[]) => log.warn(format(...args));

function faultFor({ report, patches }: BuiltChain, error: unknown, blame: number): ChainFault {
  const part = partBlamed(blame, report);
  const kind =
    error instanceof NotFiniteError
      ? 'not-finite'
      : error instanceof OutOfMemoryError
        ? 'crashed'
        : 'threw';
  const code =
    part === SCRIPT ? spec.script : patches.find((one) => one.id === part)?.spec.plugin.location;
  const at = code ? originOfThrow(error, code) : undefined;
  const origin = at && { ...at, file: labelFor(spec.scope.show, at.file) };
  const message = `${kind === 'threw' ? 'threw: ' : ''}${toProblem(error).message}`;
  return { type: 'fault', chain: id, kind, part, problem: { message, origin }, fatal: true };
}

function play(built: BuiltChain): void {
  const { report } = built;
  const { slots, outputs } = system.shape;
  const shared = ChainMemory.allocate(
    {
      slots,
      outputs,
      sources: report.sources.length,
      aux: report.auxOutputs,
      mixes: spec.mixes.length,
      patchMeters: metersOf(report.patches).length,
    },
    spare,
  );
  const memory = ChainMemory.open(shared);
  const caches = sourceSpecs(spec, report.sources.length).map(
    (source) => source?.stream && PageCache.allocate(source.stream),
  );
  const chain = Arena.build(
    kernels,
    (arena) => new Chain(arena, built, memory, { caches, offline }),
  );
  const reader = new CommandReader<ChainPayload>(commands);
  const loop = new ChainLoop({
    chain,
    memory,
    offline,
    commands: reader,
    system: SystemMemory.open(system),
    control: new ChainControl(chain, reader, memory.flags, (trace, error) =>
      post({ type: 'refused', trace, problem: toProblem(error) }),
    ),
    onBadGains: () =>
      post({
        ...faultFor(
          built,
          new NotFiniteError('gave gains that are NaN or infinite'),
          (chain.panner?.index ?? 0) + 1,
        ),
        fatal: false,
      }),
  });
  if (built.script && process.getActiveResourcesInfo().includes('Timeout')) {
    const origin = { file: labelFor(spec.scope.show, spec.script ?? '') };
    log.warn({
      message: 'its timers will never fire',
      fix: 'Keep time with the `time` that process() is given.',
      origin,
    });
  }
  post({ type: 'built', report, shared, caches, states: chain.states.shared });
  if (!offline) setThreadPriority(CHAIN_PRIORITY);
  if (!offline) Atomics.store(memory.flags, ChainFlag.thread, threadId());
  try {
    loop.run();
  } catch (error) {
    post(faultFor(built, error, memory.flags[ChainFlag.blame]));
    Atomics.store(memory.flags, ChainFlag.state, ChainState.dead);
    wakeups.notify(memory.flags, ChainFlag.rendered);
  }
  if (!offline) setThreadPriority(0);
  // Ending a thread is long work, which must not compete with the chains that play on.
  Atomics.wait(memory.flags, ChainFlag.realTime, 1, LOWERING_LIMIT_MS);
  disposeChain(built);
}

try {
  if (!offline) setThreadPriority(0);
  if (!offline) useFutex();
  play(
    await buildChain(spec, {
      readSound: readWholeSound,
      log,
      send: (address, args) => post({ type: 'script', chain: id, address, args }),
      starting: (part) => post({ type: 'starting', part }),
      sending: (place) => Atomics.store(sending, 0, place),
    }),
  );
} catch (error) {
  post({ type: 'failed', problems: problemsOf(error) });
}
process.exit();
