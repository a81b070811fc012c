import path from 'node:path';
import * as sdk from 'periphon/sdk';
import * as testing from 'periphon/testing';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from '../support/show.js';
import { FROZEN, frozenText } from './pin.js';

const ENTRIES = { sdk, testing };

/** Only the host makes these, so they may gain members that a plugin's own would lack. */
const MADE_BY_THE_HOST = new Set(
  `Clock Controls ControlChange Fade Fault Hook Hooks Host HostStatus Messages Network NetworkMessage
  PannerEvent PatchInfo Peer ProjectInfo Projects ProjectStatus Scores ScriptBlock ScriptContext
  ScriptSource ShowInfo SourceInfo StageInfo YamlValue`.split(/\s+/),
);

/** Only plugins make these, so the host may come to accept more. */
const MADE_BY_PLUGINS = new Set(
  `Command Conformance GainPanner GainPannerFactory KitOptions LayoutFormat Listener PatchDeclaration
  PatchFactory PatchInstance Plugin PluginManifest ProjectScript ScriptInstance SignalBlock
  SignalBlockFactory`.split(/\s+/),
);

/** These hand back their argument, so only what they accept matters. */
const DEFINERS = new Set(['definePlugin', 'gainPanner', 'signalBlock']);

/** These take what the host makes, so they are called with today's. */
const CALLS: Record<string, string> = {
  belowSource: `(f: typeof Now.belowSource, projects: Now.Projects): string | undefined => f(projects, '');`,
  withControlProject: `(f: typeof Now.withControlProject, host: Pick<Now.Host, 'projects' | 'messages'>, message: Old.Message) => f(host, message, (_: Old.ProjectInfo) => {});`,
};

const TYPE_ARGUMENTS: Record<string, string> = {
  Hook: '<string>',
  Located: '<string>',
  ParameterValues: '<{ width: Old.FloatParameter }>',
  PatchDeclaration: '<{ width: Old.FloatParameter }>',
};

const named = (entry: string, kinds: string) =>
  [...frozenText(`${entry}.d.ts`).matchAll(RegExp(`^export (?:${kinds}) (\\w+)`, 'gm'))].map(
    ([, name]) => name,
  );
const valuesOf = (entry: string) => named(entry, 'declare \\w+');

/** A module with one line for each promise, which compiles only if the promise is kept. */
function promises(entry: string) {
  const fits = (from: string, to: string) => `(from: ${from}): ${to} => from;`;
  const types = named(entry, 'interface|type').flatMap((name) => {
    const [old, now] = ['Old', 'Now'].map((side) => `${side}.${name}${TYPE_ARGUMENTS[name] ?? ''}`);
    return [
      // Assignability alone would let an optional member go.
      fits(`keyof ${old}`, `keyof ${now}`),
      ...(MADE_BY_THE_HOST.has(name) ? [] : [fits(old, now)]),
      ...(MADE_BY_PLUGINS.has(name) ? [] : [fits(now, old)]),
    ];
  });
  const values = valuesOf(entry).map(
    (name) =>
      CALLS[name] ??
      (DEFINERS.has(name)
        ? fits(`Parameters<typeof Old.${name}>`, `Parameters<typeof Now.${name}>`)
        : fits(`typeof Now.${name}`, `typeof Old.${name}`)),
  );
  const imports = [
    `import type * as Old from './${entry}.js';`,
    `import type * as Now from 'periphon/${entry}';`,
  ];
  return [...imports, ...types, ...values].join('\n');
}

it.each(Object.entries(ENTRIES))('exports all that periphon/%s did', (entry, exported) => {
  expect(valuesOf(entry).length).toBeGreaterThan(2);
  expect(valuesOf(entry).filter((name) => !(name in exported))).toEqual([]);
});

it("compiles what was written against the released types, and the templates' sources", () => {
  const made = new Map(
    Object.keys(ENTRIES).map((entry) => [
      path.join(FROZEN, `${entry}-promises.ts`),
      promises(entry),
    ]),
  );
  const templates = ['gain', 'signal', 'transform', 'hooks'].map((name) =>
    path.join(FROZEN, `plugins/periphon-old-${name}/src/index.ts`),
  );
  const { config } = ts.readConfigFile(path.join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => made.get(path.resolve(file)) ?? ts.sys.readFile(file);
  const files = [...made.keys(), ...templates];
  const program = ts.createProgram(files, options, host);
  const errors = files.flatMap((file) => {
    const source = program.getSourceFile(file)!;
    const found = [program.getSyntacticDiagnostics(source), program.getSemanticDiagnostics(source)];
    return found.flat().map(({ start = 0, messageText }) => {
      const line = source.text.split('\n')[source.getLineAndCharacterOfPosition(start).line];
      return `${line}\n${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    });
  });
  expect(errors).toEqual([]);
});
