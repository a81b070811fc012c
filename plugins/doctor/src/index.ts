import { definePlugin } from 'periphon/sdk';
import { doctor } from './command.js';

export default definePlugin({ name: 'doctor', contract: 1, commands: { doctor } });
