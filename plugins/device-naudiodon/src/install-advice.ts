import { UserError } from 'periphon/sdk';

export interface LoadFailure {
  /** Where the package is. */
  readonly folder: string;
  /** The loader's words. Undefined if there is no addon to load. */
  readonly cause?: string;
}

export type Machine = Pick<NodeJS.Process, 'platform' | 'arch'>;

const TOOLS: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'a C++ compiler, make and Python (on Debian, `apt install build-essential python3`)',
  darwin: "Xcode's tools (`xcode-select --install`)",
  win32: "Python and Visual Studio's C++ build tools",
};

function diagnose(failure: LoadFailure | undefined, { platform, arch }: Machine): [string, string] {
  const tools = TOOLS[platform] ?? 'a C++ compiler and Python';
  const cause = failure?.cause;
  if (cause?.includes('libasound'))
    return [cause, "Install ALSA's library: on Debian, `apt install libasound2`."];
  if (arch === 'arm64')
    return [
      cause ?? 'it has no PortAudio for 64-bit ARM',
      platform === 'darwin' ? 'Install naudiodon2 beside Periphon, or use JACK.' : 'Use JACK.',
    ];
  if (!failure)
    return [
      'it is not installed',
      `npm leaves it out when it cannot compile it, or is given --omit=optional. Install ${tools}, then install Periphon again.`,
    ];
  // `npm run` builds one package wherever it lies, and asks for no allowScripts entry.
  const build = `Run \`npm run install --prefix "${failure.folder}"\`, which needs ${tools}.`;
  return cause === undefined
    ? [
        'it is installed, but was not built',
        `npm skipped its install script, as npm 12 does unless the script is allowed. ${build}`,
      ]
    : [cause, `It may have been built on another machine. ${build}`];
}

/** Why the addon cannot be loaded, and the one thing that mends it. */
export function explainFailure(failure?: LoadFailure, machine: Machine = process): UserError {
  const [cause, fix] = diagnose(failure, machine);
  return new UserError(
    `sound devices need naudiodon: ${cause}`,
    `${fix}\n\`periphon render\`, \`--device jack\` and \`--device none\` work without it.`,
  );
}
