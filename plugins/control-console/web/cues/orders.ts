import { send } from '../link/socket.js';

// These go as messages, and not as calls of the service, so that a score records them.
export const go = (): void => send('/do', 'go');
export const moveBy = (count: number): void => send('/do', 'moveby', count);
export const masterStop = (): void => send('/do', 'stop', 'all');
export const panic = (): void => send('/do', 'panic');
