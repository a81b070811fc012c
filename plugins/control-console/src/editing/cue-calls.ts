import { readdir } from 'node:fs/promises';
import path from 'node:path';
import type { Cues, Sound } from 'periphon-cues/service';
import { UserError } from 'periphon/sdk';
import { z } from 'zod';
import { defineCall, type CallContext } from './call.js';
import { KINDS } from './upload-kinds.js';

/** Milliseconds. */
const LEARNING = 20_000;
const MOST_LISTED = 2000;

const cue = z.object({ base: z.string(), kind: z.enum(['cue', 'subcue']), id: z.number() });
/** A page names a step and not a file, so it can read none that the show does not play. */
const step = cue.extend({ step: z.int().min(0) });
const seconds = z.number().min(0);

function soundOf(
  { base, kind, id, step: index }: z.infer<typeof step>,
  { cues }: CallContext,
): Sound {
  const steps = cues?.book(base)?.items[kind].find((one) => one.id === id)?.steps ?? [];
  for (const one of steps)
    if (one.kind === 'file' && (one.place.find((key) => typeof key === 'number') ?? 0) === index)
      return one.sound;
  throw new UserError(
    'the show has not taken up this sound',
    'Mend what is wrong in the cue file.',
  );
}

function running(base: string, { cues }: CallContext): Cues {
  if (cues?.book()?.base === base) return cues;
  throw new UserError(`the players do not run the cues of ${base}`, 'Make it the control project.');
}

/** As a control of cues.yaml names it. Undefined for a release, and for what is no button. */
function buttonOf([status, number, value]: Uint8Array): string | undefined {
  const [kind, channel] = [status >> 4, (status & 0x0f) + 1];
  if (kind === 0xc) return `program ${channel} ${number}`;
  if (value === 0 || (kind !== 0x9 && kind !== 0xb)) return undefined;
  return `${kind === 0x9 ? 'note' : 'cc'} ${channel} ${number}`;
}

export const CUE_CALLS = {
  waveform: defineCall({
    needs: 'view',
    input: step.extend({ from: seconds.optional(), to: seconds.optional(), columns: z.int() }),
    async run(input, context) {
      const { host } = context;
      const { project, source } = soundOf(input, context);
      const file = host.projects.require(project).files.resolve(source.file);
      const { peaks, ...facts } = await host.waveforms.read(file, input);
      // Thousandths are finer than a screen, and a fifth of the text.
      return { ...facts, peaks: Array.from(peaks, (peak) => Math.round(peak * 1000) / 1000) };
    },
  }),
  audition: defineCall({
    needs: 'operate',
    input: step.extend({ from: seconds.optional() }),
    run: (input, context) =>
      context.audition.start(soundOf(input, context), input.from, context.gone),
  }),
  awaitAudition: defineCall({
    needs: 'view',
    input: z.object({ path: z.string() }),
    run: ({ path: source }, { audition }) => audition.endOf(source),
  }),
  endAudition: defineCall({
    needs: 'operate',
    input: z.object({}),
    run: (_, { audition }) => audition.stop(),
  }),
  tryCue: defineCall({
    needs: 'operate',
    input: cue.extend({ verb: z.enum(['recall', 'standby', 'stop']) }),
    run({ base, kind, id, verb }, context) {
      running(base, context);
      // As a message, so that a score records it.
      const args = verb === 'standby' ? [verb, id] : [verb, kind, id];
      context.host.messages.receive({ address: '/do', args, sender: context.caller.sender });
    },
  }),
  capture: defineCall({
    needs: 'edit',
    input: cue,
    run: ({ base, kind, id }, context) => running(base, context).editor.capture(kind, id),
  }),
  /** The files that Add sounds has brought, or that were put beside them. */
  sounds: defineCall({
    needs: 'view',
    input: z.object({}),
    async run(_, { host }) {
      const { folder, extensions } = KINDS.sound;
      const names = await readdir(path.join(host.show.folder, folder)).catch(() => []);
      return names
        .filter(
          (name) => !name.startsWith('.') && extensions.includes(path.extname(name).toLowerCase()),
        )
        .slice(0, MOST_LISTED)
        .map((name) => `${folder}/${name}`);
    },
  }),
  learnMidi: defineCall({
    needs: 'view',
    input: z.object({}),
    run: (_, { midi }) =>
      new Promise<string>((resolve, reject) => {
        if (!midi) throw new UserError('MIDI is not installed', 'Install periphon-control-midi.');
        const timer = setTimeout(() => {
          stop();
          const fix = "Check the cable, and In in the show's Midi section.";
          reject(new UserError(`no MIDI came in ${LEARNING / 1000} s`, fix));
        }, LEARNING).unref();
        const stop = midi.listen(({ bytes }) => {
          const button = buttonOf(bytes);
          if (!button) return;
          stop();
          clearTimeout(timer);
          resolve(button);
        });
      }),
  }),
};
