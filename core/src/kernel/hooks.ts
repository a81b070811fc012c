import { AsyncSeriesHook, SyncBailHook, SyncHook, SyncWaterfallHook } from 'tapable';
import { isUserError, toProblem } from '../sdk/index.js';
import type { Hook, Hooks, Logger, Message, PatchRequest, ShowInfo } from '../sdk/index.js';
import { problemsOf } from '../sdk/problems.js';

type EventOf<Name extends keyof Hooks> =
  Hooks[Name] extends Hook<infer Event, unknown> ? Event : never;

const sync = <Name extends keyof Hooks>(): SyncHook<[EventOf<Name>]> => new SyncHook(['event']);

/** The lifecycle hooks. Plugins tap them through `forPlugin`; the host calls them. */
export class HostHooks {
  readonly configLoaded = sync<'configLoaded'>();
  readonly hostStart = new AsyncSeriesHook<[ShowInfo]>(['show']);
  readonly hostStop = new AsyncSeriesHook<[ShowInfo]>(['show']);
  readonly resolvePatch = new SyncWaterfallHook<[PatchRequest], PatchRequest | undefined>([
    'request',
  ]);
  readonly projectLoad = sync<'projectLoad'>();
  readonly projectUnload = sync<'projectUnload'>();
  readonly projectChanged = sync<'projectChanged'>();
  readonly stateSaving = sync<'stateSaving'>();
  readonly projectSummary = sync<'projectSummary'>();
  readonly renderEnding = sync<'renderEnding'>();
  readonly statusLines = sync<'statusLines'>();
  readonly pannerCreated = sync<'pannerCreated'>();
  readonly pannerSwapped = sync<'pannerSwapped'>();
  readonly message = new SyncBailHook<[Message], true | undefined>(['message']);
  readonly messageDropped = sync<'messageDropped'>();
  readonly midi = sync<'midi'>();
  readonly fault = sync<'fault'>();
  readonly log = sync<'log'>();

  /** One plugin's view. Its listeners are guarded, since in tapable a throw stops the later ones. */
  forPlugin(name: string, log: Logger): Hooks {
    const guard =
      <Event, Result>(hook: string, listener: (event: Event) => Result) =>
      (event: Event): Result | undefined => {
        const report = (error: unknown): undefined => {
          // Logging the failure of a log listener would call it again.
          if (hook === 'log') return undefined;
          if (isUserError(error)) problemsOf(error).forEach((problem) => log.error(problem));
          else
            log.error(`the plugin ${name} threw in its ${hook} hook: ${toProblem(error).message}`);
          return undefined;
        };
        try {
          const result = listener(event);
          return result instanceof Promise ? (result.catch(report) as Result) : result;
        } catch (error) {
          return report(error);
        }
      };
    const plain = <Event>(hook: string, target: SyncHook<[Event]>): Hook<Event> => ({
      tap: (listener) => target.tap(name, guard(hook, listener) as () => void),
    });
    const awaited = (hook: 'hostStart' | 'hostStop'): Hooks['hostStart'] => ({
      tap: (listener) => this[hook].tapPromise(name, async (show) => guard(hook, listener)(show)),
    });
    return {
      configLoaded: plain('configLoaded', this.configLoaded),
      hostStart: awaited('hostStart'),
      hostStop: awaited('hostStop'),
      resolvePatch: {
        tap: (listener) => this.resolvePatch.tap(name, guard('resolvePatch', listener)),
      },
      projectLoad: plain('projectLoad', this.projectLoad),
      projectUnload: plain('projectUnload', this.projectUnload),
      projectChanged: plain('projectChanged', this.projectChanged),
      stateSaving: plain('stateSaving', this.stateSaving),
      projectSummary: plain('projectSummary', this.projectSummary),
      renderEnding: plain('renderEnding', this.renderEnding),
      statusLines: plain('statusLines', this.statusLines),
      pannerCreated: plain('pannerCreated', this.pannerCreated),
      pannerSwapped: plain('pannerSwapped', this.pannerSwapped),
      message: {
        tap: (listener) => {
          const guarded = guard('message', listener);
          this.message.tap(name, (message) => guarded(message) === true || undefined);
        },
      },
      messageDropped: plain('messageDropped', this.messageDropped),
      midi: plain('midi', this.midi),
      fault: plain('fault', this.fault),
      log: plain('log', this.log),
    };
  }
}
