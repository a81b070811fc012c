import { expect, it } from 'vitest';
import { safeName } from './uploads.js';

it.each([
  ['../../am_config.WAV', 'am_config.wav'],
  ['C:\\Users\\me\\rain.wav', 'rain.wav'],
  ['.hidden.wav', 'hidden.wav'],
  ['a\0b\n<c>\u202e.wav', 'a_b__c__.wav'],
  ['CON.wav', 'CON_.wav'],
  ['...wav', 'untitled.wav'],
  ['Gewitter u\u0308ber See.flac', 'Gewitter über See.flac'],
  [`${'雨'.repeat(300)}.wav`, `${'雨'.repeat(66)}.wav`],
])('makes one plain file name of %j', (given, wanted) => {
  const { stem, extension } = safeName(given);
  expect(`${stem}${extension}`).toBe(wanted);
});
