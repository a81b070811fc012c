import type { MidiService } from 'periphon-control-midi/service';
import type { Cues } from 'periphon-cues/service';
import { formatProblem, toProblem, type Hooks, type Host } from 'periphon/sdk';
import type { WebSocket } from 'ws';
import { actOf } from './access.js';
import { Audition } from './editing/audition.js';
import { refusalOf } from './editing/refusal.js';
import { ShownFiles } from './editing/shown-files.js';
import { captureFrame } from './frame.js';
import type { Caller, Guard } from './guard.js';
import { Monitor } from './monitor.js';
import { LOCK, type Answer } from './protocol.js';
import { parseRequest, type CallRequest, type Request } from './requests.js';
import { SharedState } from './shared-state.js';
import { Viewer } from './viewer.js';
import { Walk } from './walk.js';

/** Milliseconds between frames. */
const TICK = 32;
const TICKS_PER_UPDATE = 3;
const TICKS_PER_STATUS = 12;

/** What exists only while a page is open. */
interface Session {
  readonly shared: SharedState;
  readonly monitor: Monitor;
  readonly timer: NodeJS.Timeout;
  ticks: number;
}

/** Keeps the open pages in step with the host, and carries out what they ask. */
export class Hub {
  private readonly viewers = new Set<Viewer>();
  private readonly walk: Walk;
  private readonly files: ShownFiles;
  private readonly audition: Audition;
  private session: Session | undefined;
  private lastFailure: string | undefined;

  constructor(
    hooks: Hooks,
    private readonly host: Host,
    private readonly cues: Cues | undefined,
    private readonly guard: Guard,
    private readonly midi: MidiService | undefined,
  ) {
    this.walk = new Walk(host);
    this.audition = new Audition(host, cues);
    this.files = new ShownFiles(host, () => {
      for (const viewer of this.viewers) if (viewer.keepsUp(Date.now())) this.sendFiles(viewer);
    });
    host.documents.subscribe((document) => void this.files.reread(document.file, document));
    hooks.message.tap((message) => void this.session?.monitor.receive(message, Date.now()));
    hooks.messageDropped.tap((drop) => {
      this.session?.monitor.drop(drop, Date.now());
      for (const viewer of this.viewers) {
        if (viewer.sender.name !== drop.message.sender.name) continue;
        viewer.refusal = formatProblem({ message: drop.reason, fix: drop.fix });
      }
    });
    hooks.log.tap((entry) => this.viewers.forEach((viewer) => viewer.addLog(entry)));
    cues?.subscribe(() => this.session?.shared.cuesChanged());
    hooks.configLoaded.tap(() => this.session?.shared.configChanged());
    for (const hook of [hooks.projectLoad, hooks.projectUnload, hooks.projectChanged]) {
      hook.tap(() => this.session?.shared.projectsChanged());
    }
  }

  join(socket: WebSocket, caller: Caller): void {
    const viewer = new Viewer(socket, caller, this.host.recentLog(), this.cues);
    this.viewers.add(viewer);
    this.session ??= {
      shared: new SharedState(this.host, this.cues),
      monitor: new Monitor(),
      timer: setInterval(() => this.tickSafely(), TICK),
      ticks: 0,
    };
    socket.on('message', (data) => void this.handle(viewer, String(data)));
    socket.on('error', () => socket.terminate());
    socket.on('close', () => {
      this.viewers.delete(viewer);
      viewer.leaving.abort();
      this.showFiles();
      if (this.viewers.size > 0) return;
      clearInterval(this.session?.timer);
      this.session = undefined;
    });
  }

  private async handle(viewer: Viewer, json: string): Promise<void> {
    try {
      await this.perform(viewer, parseRequest(json));
    } catch (error) {
      viewer.refusal = formatProblem(toProblem(error));
    }
  }

  private perform(viewer: Viewer, request: Request): void | Promise<void> {
    const { controls, messages, projects, scores } = this.host;
    const { sender } = viewer;
    this.guard.check(actOf(request, controls), viewer);
    switch (request.type) {
      case 'seen':
        return viewer.seen();
      case 'watch':
        viewer.setWatch(request);
        this.showFiles();
        return this.sendFiles(viewer);
      case 'call':
        return this.answer(viewer, request);
      case 'message':
        return messages.receive({ address: request.address, args: request.args, sender });
      case 'load':
      case 'unload': {
        // A message is recorded in scores, but cannot load or unload an autoload project.
        if (projects.get(request.base)?.autoload) return projects[request.type](request.base);
        const address = request.type === 'load' ? '/AM/Load' : '/AM/Unload';
        return messages.receive({ address, args: [request.base], sender });
      }
      case 'record':
      case 'play':
        return scores[request.type](request.file);
      case 'stopRecording':
      case 'stopPlaying':
        return scores[request.type]();
      case 'lock':
      case 'unlock':
        this.host.log.info(`${sender.name} ${request.type}ed the show`);
        return controls.set(LOCK, request.type === 'lock');
      case 'walk':
        return this.walk.start(sender);
    }
  }

  private async answer(viewer: Viewer, { id, name, input }: CallRequest): Promise<void> {
    const { host, cues, midi, audition, guard } = this;
    let answer: Answer;
    try {
      const { performCall } = await import('./editing/calls.js');
      const context = { host, cues, midi, audition, caller: viewer, gone: viewer.leaving.signal };
      answer = { id, result: await performCall(name, input, context, guard) };
    } catch (error) {
      answer = { id, refusal: refusalOf(error) };
    }
    await this.files.settled();
    this.sendFiles(viewer, answer);
  }

  private showFiles(): void {
    this.files.show(new Set([...this.viewers].flatMap(({ watch }) => watch.files ?? [])));
  }

  private sendFiles(viewer: Viewer, answer?: Answer): void {
    viewer.sendFiles((file) => this.files.get(file), answer);
  }

  /** A tick reads points that any plugin may provide, and a throw from a timer ends the host. */
  private tickSafely(): void {
    try {
      if (this.session) this.tick(this.session);
    } catch (error) {
      const { message } = toProblem(error);
      if (message !== this.lastFailure) this.host.log.warn(`console: ${message}`);
      this.lastFailure = message;
    }
  }

  private tick(session: Session): void {
    const { shared, monitor } = session;
    const now = Date.now();
    const viewers = [...this.viewers].filter((viewer) => viewer.keepsUp(now));
    if (viewers.length === 0) return;

    const tick = session.ticks++;
    if (tick % TICKS_PER_UPDATE === 0) {
      const slow = tick % TICKS_PER_STATUS === 0;
      shared.refresh();
      if (slow) shared.refreshStatus();
      if (slow) void this.files.look();
      for (const viewer of viewers) {
        const rows = slow && viewer.watch.monitor ? monitor.rows(viewer.watch.monitor) : undefined;
        viewer.sendUpdate(shared.parts, this.host.controls, rows);
        this.sendFiles(viewer);
      }
    }

    const frames = new Map<string | undefined, Float32Array>();
    const frameOf = (project: string | undefined): Float32Array => {
      const frame = frames.get(project) ?? captureFrame(this.host, project);
      frames.set(project, frame);
      return frame;
    };
    for (const viewer of viewers) viewer.sendFrame(frameOf);
  }
}
