import { computed } from '@preact/signals';
import { state } from './state.js';

// The host is what refuses. These only keep the page from offering what it would refuse.
export const mayOperate = computed(() => state.role.value !== 'view');
export const mayEdit = computed(() => state.role.value === 'edit' && !state.locked.value);
