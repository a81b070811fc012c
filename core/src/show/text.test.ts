import path from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { tempFolder } from '../../../test/support/show.js';
import { readText } from './text.js';

const read = (bytes: string | Uint8Array, limit?: number) =>
  readText(path.join(tempFolder({ f: bytes }), 'f'), 'f', limit);

describe('readText', () => {
  const text = 'a = “Théâtre” // 1–8\nb = 2\n';

  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le'])('reads %s with a BOM', (encoding) => {
    expect(read(iconv.encode(text, encoding, { addBOM: true }))).toBe(text);
  });

  it.each(['utf-8', 'utf-16le', 'utf-16be'])('reads %s without a BOM', (encoding) => {
    expect(read(iconv.encode(text, encoding))).toBe(text);
  });

  it.each([
    '/A = “My Show” autoload',
    '/A = “Show”',
    '// ICST’s panner',
    'Outputs = 1–8',
    'volume = –6',
    'volume = –inf',
    'Outputs\u00a0=\u00a01-8',
    '/A = Café',
    '/A = Bühne',
    '/A = Straße',
    '/A = Été',
    '/A = María',
    '/A = España',
    '/A = Öffnung',
    '/A = Canción',
    '/A = Fenêtre',
    '/A = Forêt',
    '/A = Søren',
    '/A = "L’été à Paris"',
    'azimuth: 30°',
    '/A = Größe',
    '/A = Estação',
    '// à gauche, 20°C',
    '/A = “Été”',
  ])('tells Windows-1252 from Mac Roman in %s', (line) => {
    expect(read(iconv.encode(`${line}\n`, 'windows-1252'))).toBe(`${line}\n`);
    expect(read(iconv.encode(`${line}\n`, 'macintosh'))).toBe(`${line}\n`);
  });

  it.each([
    ['windows-1251', ['Левый', 'Зал', 'Ля', 'Л', 'П1', 'сцена слева']],
    ['koi8-r', ['Левый', 'Зал']],
    ['cp866', ['Левый', 'Зал']],
    ['windows-1253', ['Αριστερά']],
    ['windows-1255', ['שמאל']],
    ['windows-1250', ['Głośnik', 'Środek tył']],
    ['shift_jis', ['左', '右', '左前', 'スピーカー', '上手']],
    ['gbk', ['左', '右', '左前', '扬声器']],
    ['big5', ['左', '右', '左前', '揚聲器']],
    ['euc-kr', ['좌', '왼쪽', '오른쪽']],
  ])('marks what is in %s as unreadable, and invents no letters', (encoding, names) => {
    for (const name of [...names, names.join(',30\n')]) {
      const text = read(iconv.encode(`Name,Azimuth\n${name},30\n`, encoding));
      expect(text, name).toMatch(/^Name,Azimuth\n[\n -~]*\ufffd[\n -~\ufffd]*,30\n$/);
    }
  });

  it('reads the code page that an XML file declares', () => {
    const xml = '<?xml version="1.0" encoding="windows-1251"?><speaker name="Левый"/>';
    expect(read(iconv.encode(xml, 'windows-1251'))).toBe(xml);
  });

  it('keeps UTF-8 into which legacy text was pasted', () => {
    const bytes = Buffer.concat([Buffer.from('Théâtre\n'), Buffer.from('Café', 'latin1')]);
    expect(read(bytes)).toBe('Théâtre\nCafé');
  });

  it('gives every line end as \\n', () => {
    expect(read('a\r\nb\rc\nd\r\r\ne\u2028f\r\rg\x1a')).toBe('a\nb\nc\nd\ne\nf\n\ng');
  });

  it('refuses what is no text file, and says why', () => {
    expect(() => read(Buffer.from('RIFF\x24\0\0\0WAVEfmt \x10\0\0\0\x01\0'))).toThrow(/not a text/);
    expect(() => read('{\\rtf1\\ansi Configs}')).toThrow(/rich text/);
    expect(() => read('12345', 4)).toThrow(/too large/);
    expect(() => readText(tempFolder(), 'f')).toThrow(/is a folder/);
    expect(() => readText(path.join(tempFolder(), 'f'), 'f')).toThrow(/cannot find/);
  });
});
