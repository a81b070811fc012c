import path from 'node:path';
import type { PluginPackage } from '../../kernel/discovery.js';
import { UserError, type DecodedSound, type Decoder } from '../../sdk/index.js';
import { claimsOf, importOnce, type PluginSet } from '../plugin-set.js';
import { Unsupported, type ByteFile } from './byte-file.js';
import { decodedTrack, decoderFault } from './decoded-track.js';
import { formatOf, holdsNoSound } from './formats.js';
import type { Track } from './track.js';

const OPENING_BYTES = 64;

export interface OpenTrack {
  readonly track: Track;
  /** The one package that read it. */
  readonly decodedBy: PluginSet;
  close(): Promise<void>;
}

/** What a decoder tells its files by. */
interface Looks {
  readonly opening: string;
  readonly extension: string;
}

async function decodersIn(found: PluginPackage, revision: number): Promise<readonly Decoder[]> {
  const { decoders = [] } = await importOnce(found, revision);
  const isDecoder = (one?: Partial<Decoder>): boolean =>
    typeof one?.recognises === 'function' && typeof one.open === 'function';
  if (Array.isArray(decoders) && decoders.every(isDecoder)) return decoders;
  throw new UserError(
    `the plugin ${found.name} has \`decoders\` that are not a list of decoders`,
    'Write: decoders: [{ name, extensions, recognises(opening), open(file) }]',
    found.origin,
  );
}

/** Undefined if the file is not of the decoder's format. */
async function tryDecoder(
  decoder: Decoder,
  file: ByteFile,
  { opening, extension }: Looks,
  plugin: string,
  what?: string,
): Promise<Omit<OpenTrack, 'decodedBy'> | undefined> {
  let sound: DecodedSound | undefined;
  const close = async (): Promise<void> => {
    try {
      await sound?.close?.();
    } catch {
      // The file was only read, so nothing is lost.
    }
  };
  try {
    if (!decoder.recognises(opening, extension)) return undefined;
    sound = await decoder.open(file, what);
    return { track: decodedTrack(sound, file, plugin), close };
  } catch (error) {
    await close();
    throw decoderFault(error, file, plugin);
  }
}

/**
 * Reads the headers. The format is told by content, since extensions are often wrong; the extension
 * only orders the packages, so that a well-named file imports no decoder but its own.
 */
export async function openTrack(file: ByteFile, plugins: PluginSet): Promise<OpenTrack> {
  if (file.size === 0) throw file.empty();
  const opening = (await file.read(0, OPENING_BYTES)).toString('latin1');
  const extension = path.extname(file.path).toLowerCase();
  const { packages, revision } = plugins;
  const candidates = new Set([
    ...packages.filter((found) => claimsOf(found, 'decoders')?.includes(extension) ?? true),
    ...packages.filter((found) => claimsOf(found, 'decoders')?.length),
  ]);
  const refusals: unknown[] = [];
  const brokenPlugins: unknown[] = [];
  const fallbacks: [Decoder, PluginPackage][] = [];
  const attempt = async (
    decoder: Decoder,
    found: PluginPackage,
    what?: string,
  ): Promise<OpenTrack | undefined> => {
    try {
      const opened = await tryDecoder(decoder, file, { opening, extension }, found.name, what);
      return opened && { ...opened, decodedBy: only(found, revision) };
    } catch (error) {
      // A fallback knows of the refusals before it, so its own says more.
      if (decoder.fallback) refusals.unshift(error);
      else refusals.push(error);
      return undefined;
    }
  };
  for (const found of candidates) {
    const decoders = await decodersIn(found, revision).catch((error: unknown) => {
      // A broken plugin is to blame only if it would have been the one to read this file.
      const claims = claimsOf(found, 'decoders');
      if (claims ? claims.includes(extension) : !formatOf(opening)) brokenPlugins.push(error);
      return [];
    });
    for (const decoder of decoders) {
      if (decoder.fallback) fallbacks.push([decoder, found]);
      const opened = !decoder.fallback && (await attempt(decoder, found));
      if (opened) return opened;
    }
  }
  const [fault] = [...refusals, ...brokenPlugins];
  if (fault !== undefined && !(fault instanceof Unsupported)) throw fault as Error;
  const what = fault?.what ?? formatOf(opening) ?? 'a file of an unknown format';
  for (const [decoder, found] of holdsNoSound(opening) ? [] : fallbacks) {
    const opened = await attempt(decoder, found, what);
    if (opened) return opened;
  }
  throw refusals[0] ?? file.unsupported(what);
}

/** The host's own packages are never read again, so a reload leaves this value as it was. */
function only(found: PluginPackage, revision: number): PluginSet {
  return { packages: [found], revision: found.foundIn === 'host' ? 0 : revision };
}
