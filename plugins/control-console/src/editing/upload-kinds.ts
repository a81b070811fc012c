import { open } from 'node:fs/promises';
import { UserError, type Host } from 'periphon/sdk';
import { LAYOUT_EXTENSIONS, UPLOAD_LIMITS, type UploadKind } from '../protocol.js';

export interface Kind {
  /** In the show's folder. */
  readonly folder: string;
  readonly limit: number;
  /** In lower case. None is that of a page or of code. */
  readonly extensions: readonly string[];
  /** Judges the content of `file`, which is not yet in the show, and throws if it is not of this kind. */
  check(file: string, host: Host): Promise<void>;
}

/** No SVG: it can hold a script. */
const PICTURES = [
  { type: 'image/png', opening: /^\x89PNG\r\n/ },
  { type: 'image/jpeg', opening: /^\xff\xd8\xff/ },
  { type: 'image/gif', opening: /^GIF8[79]a/ },
  { type: 'image/webp', opening: /^RIFF.{4}WEBP/s },
];

/** Programs and libraries of Linux, Windows and macOS, and scripts. */
const PROGRAM = /^(.ELF|MZ|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe|#!)/;

/** As Latin-1 text. */
async function openingOf(file: string): Promise<string> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(16), 0, 16, 0).finally(() => handle.close());
  return buffer.toString('latin1');
}

/** By its first bytes. Undefined for anything but a picture. */
export async function pictureType(file: string): Promise<string | undefined> {
  const first = await openingOf(file);
  return PICTURES.find(({ opening }) => opening.test(first))?.type;
}

export const KINDS: Readonly<Record<UploadKind, Kind>> = {
  sound: {
    folder: 'sounds',
    limit: UPLOAD_LIMITS.sound,
    extensions:
      '.wav .wave .bwf .rf64 .amb .w64 .aif .aiff .aifc .caf .au .snd .flac .mp3 .mp2 .ogg .oga .opus .m4a .aac .wma .wv .ac3'.split(
        ' ',
      ),
    async check(file, { projects }) {
      // A decoder that searches for its frames could find sound inside one.
      if (PROGRAM.test(await openingOf(file)))
        throw new UserError(`${file} is a program`, 'Add only sound files.');
      const project = projects.control ?? projects.list().at(0);
      if (!project) throw new UserError('the show has no project', 'Add one to its config.');
      const source = { name: 'upload', file, channel: 1 };
      await projects.inspectSource(project.base, source, { trusted: true });
    },
  },
  layout: {
    folder: 'layouts',
    limit: UPLOAD_LIMITS.layout,
    extensions: LAYOUT_EXTENSIONS,
    check: async (file, { projects }) => void (await projects.readLayout(file)),
  },
  picture: {
    folder: 'pictures',
    limit: UPLOAD_LIMITS.picture,
    extensions: ['.png', '.jpg', '.jpeg', '.gif', '.webp'],
    async check(file) {
      if (await pictureType(file)) return;
      throw new UserError(`${file} is not a picture`, 'Use a PNG, JPEG, GIF or WebP file.');
    },
  },
};
