// Where every command starts. It imports little, since a render starts Node a second time.
import { pathToFileURL } from 'node:url';
import { launchFlags } from '../engine/kernels.js';
import { builtFile } from '../kernel/host-package.js';
import { followParent, isRelaunched, relaunch } from './relaunch.js';

const flags = process.argv[2] === 'render' && !isRelaunched() ? launchFlags() : [];
if (isRelaunched()) followParent();
if (flags.length > 0) process.exitCode = await relaunch(flags);
else await import(pathToFileURL(builtFile('cli/main.js')).href);
