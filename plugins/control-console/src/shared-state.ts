import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Cues } from 'periphon-cues/service';
import { toProblem, type Host } from 'periphon/sdk';
import { playingViews } from './playing.js';
import { LOCK, type ScoresView, type Shared } from './protocol.js';
import { findScores } from './score-files.js';
import { pannerViews, projectView } from './views.js';

/** Keeps what all pages see alike up to date, rebuilding a part only when it has changed. */
export class SharedState {
  readonly parts: Shared = {};
  /** Loading and restarting have no hook, so the states are compared. */
  private states: string | undefined;
  private playersStale = true;

  constructor(
    private readonly host: Host,
    private readonly cues: Cues | undefined,
  ) {
    this.configChanged();
  }

  configChanged(): void {
    const { show, projects, log } = this.host;
    const { version } = this.host.status();
    this.parts.show = {
      name: path.basename(show.folder),
      version,
      inputs: show.inputs,
      outputs: show.outputs,
      pending: this.host.machine.pending,
    };
    this.projectsChanged();
    this.listScores();
    projects.patches().then(
      (patches) => (this.parts.panners = pannerViews(patches)),
      (error: unknown) => log.warn(toProblem(error)),
    );
  }

  projectsChanged(): void {
    this.states = undefined;
  }

  cuesChanged(): void {
    this.playersStale = true;
  }

  refresh(): void {
    this.parts.locked = this.host.controls.get(LOCK) === true;
    this.refreshCues();
    this.refreshFiles();
    const sounds = playingViews(this.host);
    if (!isDeepStrictEqual(sounds, this.parts.playing)) this.parts.playing = sounds;
    const projects = this.host.projects.list();
    const states = projects.map(({ base, state }) => `${base} ${state}`).join();
    if (states !== this.states) this.parts.projects = projects.map(projectView);
    this.states = states;

    const { recording, playing } = this.host.scores;
    const before = this.parts.scores;
    if (recording === before?.recording && playing === before?.playing) return;
    this.setScores({ recording, playing });
    this.listScores();
  }

  refreshStatus(): void {
    this.parts.status = this.host.status();
  }

  /** A list may hold thousands of cues, so it is not sent again for each step of a fade. */
  private refreshCues(): void {
    const transport = this.cues?.transport;
    if (this.playersStale) {
      this.parts.players = transport?.playerStatus().filter(({ list }) => list !== null) ?? [];
    }
    this.playersStale = false;
    const fades = transport?.fadeStatus() ?? [];
    if (JSON.stringify(fades) !== JSON.stringify(this.parts.fades)) this.parts.fades = fades;
  }

  private refreshFiles(): void {
    const { documents } = this.host;
    const [entries, history] = [documents.list(), documents.next];
    if (!isDeepStrictEqual(entries, this.parts.entries)) this.parts.entries = entries;
    if (!isDeepStrictEqual(history, this.parts.history)) this.parts.history = history;
  }

  private listScores(): void {
    void findScores(this.host.show.folder).then((files) => this.setScores({ files }));
  }

  private setScores(change: Partial<ScoresView>): void {
    this.parts.scores = { files: [], ...this.parts.scores, ...change };
  }
}
