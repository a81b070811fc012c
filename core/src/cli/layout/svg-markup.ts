import { rounded } from './entries.js';

export type Point = readonly [x: number, y: number];

type Attributes = Readonly<Record<string, string | number>>;

export function escape(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** `content` is markup. */
export function element(tag: string, attributes: Attributes, ...content: string[]): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value, 1) : escape(value)}"`,
  );
  const open = `<${tag}${written.join('')}`;
  if (content.length === 0) return `${open}/>`;
  return `${open}>${content.join(content.length > 1 ? '\n' : '')}</${tag}>`;
}

export function text([x, y]: Point, words: string, style: string): string {
  return element('text', { x, y, class: style }, escape(words));
}

export function circle([cx, cy]: Point, r: number, style: string): string {
  return element('circle', { cx, cy, r, class: style });
}

/** Each run of points is a line of its own. */
export function path(runs: readonly (readonly Point[])[], style: string): string {
  const spell = (run: readonly Point[]): string =>
    `M${run.map(([x, y]) => `${rounded(x, 1)} ${rounded(y, 1)}`).join(' ')}`;
  return runs.length === 0 ? '' : element('path', { d: runs.map(spell).join(''), class: style });
}
