const style = getComputedStyle(document.documentElement);
const variable = (name: string): string => style.getPropertyValue(`--${name}`).trim();

/** The style sheet's colours, for canvases. */
export const COLOURS = {
  well: variable('well'),
  grid: variable('grid'),
  line: variable('line'),
  edge: variable('edge'),
  faint: variable('faint'),
  dim: variable('dim'),
  bright: variable('bright'),
  amber: variable('amber'),
  green: variable('green'),
  red: variable('red'),
  blue: variable('blue'),
};

const FAMILY = variable('sans');

export function font(size: number, weight = 400): string {
  return `${weight} ${size}px ${FAMILY}`;
}

/** Cool hues only: amber belongs to the speakers, and red to trouble. */
const SOURCE_COLOURS = [
  '#5cb8f2',
  '#6fd6b0',
  '#b79cf5',
  '#f08fc0',
  '#b4d66f',
  '#8b9df7',
  '#62d3dc',
];

export function sourceColour(number: number): string {
  return SOURCE_COLOURS[(number - 1) % SOURCE_COLOURS.length];
}
