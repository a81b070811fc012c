import { formatAtoms, parseAtoms } from 'periphon/sdk';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ProjectView, StageView } from '../protocol.js';
import { mayEdit } from '../link/access.js';
import { send } from '../link/socket.js';
import { state } from '../link/state.js';

interface Props {
  readonly project: ProjectView;
  readonly panner: StageView;
}

interface Draft {
  readonly name: string;
  readonly args: string;
  readonly sent?: boolean;
}

/** In a usage line, what may be left out stands last, in square brackets. */
const needsArguments = (usage = ''): boolean => /^\s*[^[\s]/.test(usage);

export function PannerMenu({ project, panner }: Props): VNode {
  const installed = state.panners.value;
  const refusal = state.refusal.value;
  const link = state.link.value;
  const [draft, setDraft] = useState<Draft>();
  /** The arguments that each panner last ran with, so that going back takes one choice. */
  const remembered = useRef(new Map<string, string>()).current;
  const field = useRef<HTMLInputElement>(null);

  const running = { name: panner.name, args: formatAtoms(panner.args) };
  remembered.set(running.name, running.args);
  useEffect(() => setDraft(undefined), [running.name, running.args, refusal, link]);

  const { name, args } = draft ?? running;
  const usageOf = (patch: string): string | undefined =>
    installed.find((other) => other.name === patch)?.usage;
  const swap = (patch: string, line: string): void => {
    setDraft({ name: patch, args: line, sent: true });
    send(`${project.base}/panner/patch`, patch, ...parseAtoms(line));
  };
  const choose = (patch: string): void => {
    const line = remembered.get(patch);
    if (line !== undefined || !needsArguments(usageOf(patch))) return swap(patch, line ?? '');
    setDraft({ name: patch, args: '' });
    field.current?.focus();
  };
  const offered = installed.some((other) => other.name === panner.name)
    ? installed
    : [{ name: panner.name }, ...installed];
  const pending = name !== running.name || formatAtoms(parseAtoms(args)) !== running.args;

  return (
    <form
      class="panner"
      aria-busy={pending}
      onSubmit={(event) => {
        event.preventDefault();
        swap(name, args);
        field.current?.blur();
      }}
    >
      <select
        disabled={!mayEdit.value}
        aria-label={`${project.name} panner`}
        title={installed.find((other) => other.name === name)?.description}
        value={name}
        onChange={({ currentTarget }) => choose(currentTarget.value)}
      >
        {offered.map((other) => (
          <option value={other.name}>{other.name}</option>
        ))}
      </select>
      <input
        disabled={!mayEdit.value}
        type="text"
        ref={field}
        aria-label={`${project.name} panner arguments`}
        placeholder={usageOf(name)}
        title={usageOf(name)}
        autocapitalize="off"
        autocomplete="off"
        spellcheck={false}
        value={args}
        onInput={({ currentTarget }) => setDraft({ name, args: currentTarget.value })}
      />
      {pending && !draft?.sent && (
        <div class="pending">
          <span>Still playing {running.name}</span>
          <button class="primary">Swap</button>
          <button type="button" onClick={() => setDraft(undefined)}>
            Cancel
          </button>
        </div>
      )}
    </form>
  );
}
