import { effect, signal } from '@preact/signals';
import { mayEdit } from '../link/access.js';

// Both are kept in the address, so that a reload comes back to the same screen.
const opened = /^#edit(?:\/([\w-]+))?$/.exec(location.hash);

export const editing = signal(opened !== null);
/** The name of the edit screen that was chosen last. */
export const screenName = signal(opened?.[1] ?? '');

effect(() => {
  if (!mayEdit.value) editing.value = false;
});

effect(() => {
  const hash = editing.value ? `#edit${screenName.value && `/${screenName.value}`}` : '';
  history.replaceState(null, '', `${location.pathname}${hash}`);
});
