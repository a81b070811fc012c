import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Icon } from '../../controls/icon.js';
import { Action, useAttempt, Why } from '../../fields/attempt.js';
import { FileButton } from '../../fields/file-button.js';
import { listOf, textOf, valueAt } from '../../fields/values.js';
import { fileOf, useFile } from '../../link/files.js';
import { formatBytes, UPLOAD_LIMITS, type FileView, type ProjectView } from '../../protocol.js';
import { FirstRun } from '../setup/first-run.js';
import { addSounds, Arrivals, DropZone } from './add-sounds.js';
import { addCue, deleteCue, duplicateCue, moveCue, renumberCues } from './commands.js';
import { CueInspector } from './inspector.js';
import { CueRows } from './list.js';
import { identityOf, pickedRow, shown, type OpenBook } from './selection.js';
import { sheetOf, type Sheet } from './sheet.js';

const PROBLEMS_SHOWN = 5;

function ListMenu({ sheet }: { readonly sheet: Sheet }): VNode | null {
  const lists = listOf(valueAt(sheet.top, 'lists'));
  const hasSubcues = listOf(valueAt(sheet.top, 'subcues')).length > 0 || sheet.kind === 'subcue';
  if (lists.length === 0 && !hasSubcues) return null;
  const choose = (value: string): void => {
    shown.value =
      value === 'subcues'
        ? value
        : value !== 'cues'
          ? Number(value)
          : lists.length > 0
            ? value
            : undefined;
  };
  return (
    <select
      class="end"
      aria-label="List to edit"
      value={String(sheet.shown)}
      onChange={({ currentTarget }) => choose(currentTarget.value)}
    >
      {lists.map((list, index) => (
        <option key={index} value={String(index)}>
          List {textOf(valueAt(list, 'id'))} {textOf(valueAt(list, 'name'))}
        </option>
      ))}
      <option value="cues">All cues</option>
      {hasSubcues && <option value="subcues">Subcues</option>}
    </select>
  );
}

function FileProblems({ view }: { readonly view: FileView }): VNode | null {
  if (view.problems.length === 0) return null;
  const lines = view.problems
    .slice(0, PROBLEMS_SHOWN)
    .map(
      ({ origin, message, fix = '' }) =>
        `${origin?.line ? `Line ${origin.line}: ` : ''}${message}. ${fix}`,
    );
  return (
    <p class="why" role="alert">
      {[`${view.file} must be mended:`, ...lines].join('\n')}
    </p>
  );
}

function Cues({ book }: { readonly book: OpenBook }): VNode {
  const { sheet, view } = book;
  const row = pickedRow(sheet);
  const attempt = useAttempt();
  return (
    <div class="cue-screen">
      <section class="cue-side" aria-label="Cue list">
        <div class="tool-row">
          <FileButton
            label="Add sounds"
            multiple
            primary
            onFiles={(files) => addSounds(book, files)}
          />
          <Action attempt={attempt} onPress={() => addCue(book, row)}>
            Add {sheet.kind}
          </Action>
          <ListMenu sheet={sheet} />
        </div>
        <FileProblems view={view} />
        <Arrivals />
        {row ? (
          <CueRows book={book} row={row} attempt={attempt} />
        ) : (
          <div class="empty">
            <p>No {sheet.section} yet.</p>
            <FirstRun />
          </div>
        )}
        <Why attempt={attempt} />
        {row && (
          <div class="tool-row">
            <span class="joined">
              <Action label="Move cue up" attempt={attempt} onPress={() => moveCue(book, row, -1)}>
                <Icon name="up" />
              </Action>
              <Action label="Move cue down" attempt={attempt} onPress={() => moveCue(book, row, 1)}>
                <Icon name="down" />
              </Action>
            </span>
            <Action attempt={attempt} onPress={() => duplicateCue(book, row)}>
              Duplicate
            </Action>
            <Action
              attempt={attempt}
              title="Number them from 1, in this order"
              onPress={() => renumberCues(book, row)}
            >
              Renumber
            </Action>
            <Action class="end" attempt={attempt} onPress={() => deleteCue(book, row)}>
              Delete
            </Action>
          </div>
        )}
      </section>
      {row ? (
        <CueInspector key={`${sheet.kind} ${identityOf(row)}`} book={book} row={row} />
      ) : (
        <div class="welcome">
          <h2>Drop sound files here</h2>
          <p>
            Each is copied into the show and becomes a cue. WAV, AIFF, FLAC, MP3, Ogg and more, up
            to {formatBytes(UPLOAD_LIMITS.sound)} each.
          </p>
          <p>Every change is saved at once, and can be undone.</p>
        </div>
      )}
      <DropZone book={book} />
    </div>
  );
}

export function CueScreen({ project }: { readonly project: ProjectView }): VNode | null {
  const file = fileOf('cues.yaml', project.base);
  const view = useFile(file);
  const sheet = useMemo(() => view && sheetOf(view.top, shown.value), [view, shown.value]);
  if (!file) return <p class="empty">The cues plugin is not at work in this project.</p>;
  return view && sheet ? <Cues book={{ project, view, sheet }} /> : null;
}
