// Where every command starts. It imports little, since a render starts Node a second time.
import { pathToFileURL } from 'node:url';
import { launchFlags } from '../engine/kernels.js';
import { builtFile } from '../kernel/host-package.js';
import { followParent, isRelaunched, relaunch } from './relaunch.js';

/**
 * Node 20 has no middle tier of compiler, and spends 0.2 s of a start on optimising code that is
 * about to end. This makes it wait about five times as long. Later versions have no such flag.
 */
const PATIENCE = process.versions.node.startsWith('20.') ? ['--interrupt-budget=600000'] : [];

const flags = process.argv[2] === 'render' && !isRelaunched() ? launchFlags() : [];
if (isRelaunched()) followParent();
if (flags.length > 0) process.exitCode = await relaunch([...flags, ...PATIENCE]);
else await import(pathToFileURL(builtFile('cli/main.js')).href);
