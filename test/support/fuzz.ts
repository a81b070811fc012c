import fc from 'fast-check';

/** PERIPHON_FUZZ=20 makes every fuzz test twenty times as long. */
const runs = (usual: number) => ({
  seed: 1,
  numRuns: usual * Number(process.env.PERIPHON_FUZZ ?? 1),
});

// prettier-ignore
const ODD_WORDS = [
  '', '0', '-1', '1e308', '1e999', '1e-320', 'NaN', 'null', 'true', '[]', '{}', '[[]]', '"', '<', '>', '/',
  '&', ',', ';', '\n', '__proto__', 'constructor', 'toString', '{"toString": 0}', 'é', '\ud800', '*a', '-inf',
];

/** Gives `check` the sample with a few words replaced by odd ones, or by others of its own. */
export async function fuzzText(sample: string, count: number, check: (text: string) => unknown) {
  const words = sample.match(/"[^"\s]*"(?=[,}])|[\w.]+|\s+|[^]/g)!;
  const edit = fc.tuple(fc.nat(words.length - 1), fc.constantFrom(...ODD_WORDS, ...new Set(words)));
  const texts = fc
    .array(fc.noBias(edit), { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((all, [at, word]) => all.with(at, word), [...words]).join(''));
  await fc.assert(
    fc.asyncProperty(texts, async (text) => void (await check(text))),
    runs(count),
  );
}

/** Gives `check` the sample with a few of its first `reach` bytes changed, and perhaps cut short. */
export async function fuzzBytes(
  sample: Uint8Array,
  reach: number,
  count: number,
  check: (bytes: Buffer) => unknown,
) {
  const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255));
  const edit = fc.tuple(fc.noBias(fc.nat(Math.min(reach, sample.length) - 1)), byte);
  const end = fc.oneof(fc.constant(sample.length), fc.nat(sample.length));
  const property = fc.asyncProperty(fc.array(edit, { maxLength: 4 }), end, async (edits, to) => {
    const bytes = Buffer.from(sample);
    for (const [at, value] of edits) bytes[at] = value;
    await check(bytes.subarray(0, to));
  });
  await fc.assert(property, runs(count));
}
