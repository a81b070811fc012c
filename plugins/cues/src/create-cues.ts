import { toProblem, type Hooks, type Host } from 'periphon/sdk';
import { Library } from './book/library.js';
import type { OrdersOf } from './book/loops.js';
import { Changes } from './edit/changes.js';
import { fileEditor } from './edit/edit-file.js';
import { Editor } from './edit/editor.js';
import { Events } from './events.js';
import { followProjects } from './follow-projects.js';
import { followShow } from './follow-show.js';
import { Mappings } from './orders/mappings.js';
import { OrderMessages } from './orders/messages.js';
import { routeOrders } from './orders/route.js';
import { runOrder } from './orders/run-order.js';
import { provideAutomation } from './play/automation-points.js';
import { Envelopes } from './play/envelopes.js';
import { GoGuard } from './play/go-guard.js';
import { lastFrame } from './play/last-frame.js';
import { Panic } from './play/panic.js';
import { Performer } from './play/performer.js';
import { Playback } from './play/playback.js';
import { Player } from './play/player.js';
import { RecallLimit } from './play/recall-limit.js';
import { Timeline } from './play/timeline.js';
import { Transport } from './play/transport.js';
import { Underway } from './play/underway.js';
import { Exemptions } from './points/exemptions.js';
import { Points } from './points/points.js';
import type { Book, Cues, Order } from './service/index.js';
import { followFiles } from './sounds/follow-files.js';
import { Forecast } from './sounds/forecast.js';
import { Inspector } from './sounds/inspector.js';
import { sendToSounds } from './sounds/messages.js';
import { hasSounds } from './sounds/names.js';
import { Sounds } from './sounds/sounds.js';
import { Standby } from './sounds/standby.js';
import { Trajectories } from './trajectories/trajectories.js';

/** Puts the parts together, each from those before it. */
export function createCues(hooks: Hooks, host: Host): Cues {
  const { controls, log } = host;
  const events = new Events(log);
  const standby = new Standby({
    host,
    joined: (source) => changes.settle(controls.written(`${source}/`)),
  });
  const books = (): Book[] => host.projects.list().flatMap(({ base }) => library.get(base) ?? []);
  const sounds = new Sounds({ host, standby, books, taken: () => forecast.soon() });
  const points = new Points(host, sounds);
  const exemptions = new Exemptions(controls);
  const orders = new OrderMessages();
  const ordersOf: OrdersOf = (step) => orders.ofStep(step);
  const library: Library = new Library(host, points, orders, events);
  const trajectories = new Trajectories(host, (base, id) => {
    const book = library.get(base) ?? library.current;
    return book?.items.trajectory.find((trajectory) => trajectory.id === id);
  });
  const changes: Changes = new Changes(controls, () => trajectories.moving);
  const playback = new Playback({ host, envelopes: new Envelopes(host), sounds, trajectories });
  const panic = new Panic(host, playback);
  const manual = new Timeline(host);
  const runs = { serial: 0 };
  const inspector = new Inspector({
    host,
    book: (base) => library.get(base),
    mended: () => {
      standby.retry();
      forecast.soon();
    },
  });
  const limit = new RecallLimit();
  const guard = new GoGuard(host.clock);

  // The one way back: a step or a button may give any order, and orders reach the later parts.
  const answer = (order: Order, home?: string): ReturnType<Cues['run']> =>
    runOrder({ transport, editor, points, manual, log }, order, home);
  const run = (order: Order, home?: string): void => {
    const lines = answer(order, home);
    if (!Array.isArray(lines)) lines.catch((error: unknown) => log.warn(toProblem(error)));
  };

  const { kinds } = library;
  const mappings = new Mappings({ host, points, manual, kinds, run });
  const forSteps = {
    host,
    points,
    exemptions,
    changes,
    playback,
    sounds,
    trajectories,
    mappings,
    kinds,
    guard,
    ordersOf,
    run,
  };
  const createPlayer = (number: number): Player =>
    new Player(
      { host, library, events, limit, guard, inspector, ordersOf, runs },
      new Performer(forSteps, number),
      number,
    );
  const transport = new Transport({ host, library, events, playback, panic, manual, createPlayer });
  const forecast: Forecast = new Forecast({
    host,
    standby,
    ordersOf,
    book: () => library.current,
    players: () => transport.players,
  });
  const underway = new Underway({
    host,
    transport,
    playback,
    sounds,
    runs,
    others: [manual, panic.timeline],
  });
  const edit = fileEditor(host, library);
  const editor: Editor = new Editor({ edit, points, exemptions, changes, transport });

  library.onChange = (book, previous) => {
    if (previous) transport.changeBook(book, previous);
    mappings.changeBook(book);
  };
  provideAutomation(controls, transport, events);
  routeOrders(host, library, answer);
  followProjects(hooks, host, { library, changes, transport, trajectories });
  followShow(hooks, { events, forecast, inspector, library, sounds, underway });
  mappings.listen(hooks);
  followFiles(hooks, host, standby, () => forecast.soon());
  hooks.message.tap((message) => sendToSounds(host, sounds, message, 'drop'));
  hooks.renderEnding.tap((ending) => {
    if (books().some(hasSounds))
      ending.until = Math.max(ending.until, lastFrame(host.clock, transport, sounds));
  });

  return {
    book: (base) => (base === undefined ? library.current : library.get(base)),
    transport,
    editor,
    points: {
      addNaming: (naming) => points.addNaming(naming),
      isolate: (test) => exemptions.isolate(test),
      neverCapture: (test) => exemptions.neverCapture(test),
      set: (named, values, timing) => manual.writeAfter(points.prepare(named, values), timing),
    },
    outline: (source) => trajectories.outline(source),
    run: (order) => answer(order),
    chaseWith: (clock) => void (trajectories.chaseClock = clock),
    addOrderReader: (reader) => orders.add(reader),
    addStepKind: (kind) => kinds.addStep(kind),
    addControlKind(kind) {
      kinds.addControl(kind);
      return mappings.surfaceOf(kind.key);
    },
    subscribe: (listener) => events.subscribe(listener),
  };
}
