import { moveBy, panic, shownPlayer } from './cues/orders.js';
import { turnBack } from './edit/history.js';
import { editing } from './edit/mode.js';

const isTyping = (target: EventTarget | null): target is HTMLElement =>
  target instanceof HTMLTextAreaElement ||
  (target instanceof HTMLInputElement && target.type === 'text');

const MOVES: Readonly<Record<string, number | undefined>> = { ArrowUp: -1, ArrowDown: 1 };

/** These come last: a field, a menu, a fader or a view that uses the key keeps it. */
function onSpareKey(event: KeyboardEvent): void {
  const { key, target, defaultPrevented, ctrlKey, altKey, metaKey } = event;
  if (defaultPrevented || ctrlKey || altKey || metaKey || isTyping(target)) return;
  const isIn = (selector: string): boolean =>
    target instanceof Element && !!target.closest(selector);
  // A second panic cuts, so a key that is held must not send one.
  if (key === 'Escape' && !event.repeat && !isIn('.field')) panic();
  const [move, player] = [MOVES[key], shownPlayer.value];
  if (!move || !player || editing.value || isIn('select, input')) return;
  event.preventDefault();
  moveBy(player.number, move);
}

/**
 * Space is Go wherever the focus is, except in a text field. It never presses the focused button,
 * even in a show without cues: that might be the panic mute. Enter does that.
 */
export function listenForKeys(): void {
  const onKey = (event: KeyboardEvent): void => {
    if (isTyping(event.target)) {
      // On the release, since a field takes back what was typed on the press, and saves on a blur.
      if (event.key === 'Escape' && event.type === 'keyup') event.target.blur();
      return;
    }
    if (editing.value && (event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key)) {
      event.preventDefault();
      const again = event.shiftKey || event.key === 'y';
      if (event.type === 'keydown') turnBack(again ? 'redo' : 'undo');
    }
    if (event.key !== ' ') return;
    // Buttons act on the release, so that is stopped too.
    event.preventDefault();
    const chord = event.ctrlKey || event.altKey || event.metaKey;
    if (event.type !== 'keydown' || event.repeat || chord) return;
    const go = document.querySelector<HTMLButtonElement>('.go:enabled:not([inert] *)');
    go?.click();
    go?.animate({ filter: ['brightness(1.8)', 'none'] }, 250);
  };
  // A file that is dropped on a page takes its place, and Go with it.
  for (const type of ['dragover', 'drop'] as const)
    addEventListener(
      type,
      (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
    );
  addEventListener('keydown', onKey, true);
  addEventListener('keyup', onKey, true);
  addEventListener('keydown', onSpareKey);
}
