import { channelSpeakers, type SoundInfo } from 'periphon/sdk';

// Core Audio's AudioChannelLayout, which is a CAF file's `chan` chunk and an AIFF file's `CHAN`.

const [BY_LABELS, BY_MASK, B_FORMAT, ACN_SN3D] = [0, 1, 107, 190];
const [LABEL_W, LABEL_ACN, LABEL_ACN_0] = [200, 500, 2 << 16];

const FIVE = 'FL FR FC LFE SL SR';
const SEVEN = `${FIVE} BL BR`;

/** By the upper half of a layout's tag. */
const LAYOUTS: Readonly<Record<number, string | undefined>> = {
  100: 'FC',
  101: 'FL FR',
  108: 'FL FR BL BR',
  109: 'FL FR BL BR FC',
  110: 'FL FR BL BR FC BC',
  111: 'FL FR BL BR FC BC SL SR',
  113: 'FL FR FC',
  114: 'FC FL FR',
  115: 'FL FR FC BC',
  116: 'FC FL FR BC',
  117: 'FL FR FC SL SR',
  118: 'FL FR SL SR FC',
  119: 'FL FC FR SL SR',
  120: 'FC FL FR SL SR',
  121: FIVE,
  122: 'FL FR SL SR FC LFE',
  123: 'FL FC FR SL SR LFE',
  124: 'FC FL FR SL SR LFE',
  125: `${FIVE} BC`,
  126: `${FIVE} FLC FRC`,
  127: 'FC FLC FRC FL FR SL SR LFE',
  128: SEVEN,
  129: 'FL FR SL SR FC LFE FLC FRC',
  130: FIVE,
  131: 'FL FR BC',
  132: 'FL FR SL SR',
  133: 'FL FR LFE',
  134: 'FL FR LFE BC',
  135: 'FL FR LFE SL SR',
  136: 'FL FR FC LFE',
  137: 'FL FR FC LFE BC',
  138: 'FL FR SL SR LFE',
  139: 'FL FR SL SR FC BC',
  140: 'FL FR SL SR FC BL BR',
  141: 'FC FL FR SL SR BC',
  142: 'FC FL FR SL SR BC LFE',
  143: 'FC FL FR SL SR BL BR',
  192: `${SEVEN} TFL TFR TBL TBR`,
  193: `${SEVEN} WL WR TFL TFR TSL TSR TBL TBR`,
  194: `${FIVE} TSL TSR`,
  195: `${FIVE} TFL TFR TBL TBR`,
  196: `${SEVEN} TSL TSR`,
};

// prettier-ignore
const LABELS: Readonly<Record<number, string | undefined>> = {
  1: 'FL', 2: 'FR', 3: 'FC', 4: 'LFE', 5: 'SL', 6: 'SR', 7: 'FLC', 8: 'FRC', 9: 'BC',
  10: 'SL', 11: 'SR', 12: 'TC', 13: 'TFL', 14: 'TFC', 15: 'TFR', 16: 'TBL', 17: 'TBC', 18: 'TBR',
  33: 'BL', 34: 'BR', 35: 'WL', 36: 'WR', 37: 'LFE2', 42: 'FC',
  49: 'TSL', 51: 'TSR', 52: 'TBL', 53: 'TBC', 54: 'TBR',
};

function namesOf(labels: readonly number[]): (string | undefined)[] {
  // Beside a pair that is labelled as direct surrounds, the plain surrounds are the back ones.
  const backs: Record<number, string | undefined> = labels.includes(10) ? { 5: 'BL', 6: 'BR' } : {};
  return labels.map((label) => backs[label] ?? LABELS[label]);
}

export function readChannelLayout(
  bytes: Buffer,
  channels: number,
): Pick<SoundInfo, 'speakers' | 'bFormat'> {
  if (bytes.length < 12) return {};
  const tag = bytes.readUInt16BE(0);
  if (tag === B_FORMAT) return { bFormat: 'fuma' };
  if (tag === ACN_SN3D) return { bFormat: 'ambix' };
  if (tag === BY_MASK) return { speakers: channelSpeakers(bytes.readUInt32BE(4), channels) };
  if (tag !== BY_LABELS) {
    const names = bytes.readUInt16BE(2) === channels ? LAYOUTS[tag]?.split(' ') : undefined;
    return { speakers: channelSpeakers(names ?? [], channels) };
  }
  const length = Math.min(bytes.readUInt32BE(8), Math.floor((bytes.length - 12) / 20));
  const labels = Array.from({ length }, (_, i) => bytes.readUInt32BE(12 + 20 * i));
  if (labels.join() === [0, 1, 2, 3].map((i) => LABEL_W + i).join()) return { bFormat: 'fuma' };
  if (labels[0] === LABEL_ACN || labels[0] === LABEL_ACN_0) return { bFormat: 'ambix' };
  return { speakers: channelSpeakers(namesOf(labels), channels) };
}
