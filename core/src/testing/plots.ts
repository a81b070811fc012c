import { clamp, type Degrees, type Layout } from '../sdk/index.js';
import { powerLevel } from './panning.js';
import { place, round, steps, type Place } from './places.js';
import { directionError, sumOfSquares, type Response } from './response.js';

// Three panels share one azimuth axis. Left in the room is left on the page.
const [LEFT, WIDTH, HEIGHT] = [64, 720, 240];
const PANEL = HEIGHT + 84;
const TOP = 76;

type Colour = readonly [number, number, number];

interface Scale {
  readonly min: number;
  readonly max: number;
  readonly unit: string;
  readonly colours: readonly Colour[];
}

const ENERGY: Scale = {
  min: -6,
  max: 6,
  unit: ' dB',
  colours: [
    [33, 102, 172],
    [244, 244, 240],
    [178, 24, 43],
  ],
};

const ERROR: Scale = {
  min: 0,
  max: 90,
  unit: '°',
  colours: [
    [252, 250, 235],
    [250, 180, 80],
    [205, 70, 70],
    [80, 25, 95],
  ],
};

const xOf = (azimuth: Degrees): number => round(LEFT + ((180 - azimuth) / 360) * WIDTH, 1);
const yOf = (share: number): number => round(HEIGHT * (1 - share), 1);
const yOfElevation = (elevation: Degrees): number => yOf((elevation + 90) / 180);
const hue = (index: number): string => `hsl(${Math.round(index * 137.5 + 210) % 360}, 65%, 42%)`;

function text(x: number, y: number, words: string, attributes = ''): string {
  const escaped = words.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

function colourOf(value: number, { min, max, colours }: Scale): string {
  const along = clamp((value - min) / (max - min), 0, 1) * (colours.length - 1);
  const stop = Math.min(Math.floor(along), colours.length - 2);
  const mixed = colours[stop].map(
    (from, c) => from + (colours[stop + 1][c] - from) * (along - stop),
  );
  return `rgb(${mixed.map(Math.round).join()})`;
}

/** A titled frame, with the azimuth axis below and `ticks` up the side. */
function frame(title: string, ticks: readonly (readonly [y: number, label: string])[]): string {
  const names = new Map([
    [90, ' left'],
    [0, ' front'],
    [-90, ' right'],
  ]);
  const rule = (d: string): string => `<path d="${d}" stroke="#000" stroke-opacity="0.1"/>`;
  return [
    text(LEFT, -12, title, 'font-weight="bold" font-size="13"'),
    ...steps(-180, 180, 45).flatMap((azimuth) => [
      rule(`M${xOf(azimuth)} 0v${HEIGHT}`),
      text(
        xOf(azimuth),
        HEIGHT + 18,
        `${azimuth}°${names.get(azimuth) ?? ''}`,
        'text-anchor="middle"',
      ),
    ]),
    ...ticks.flatMap(([y, label]) => [
      rule(`M${LEFT} ${y}h${WIDTH}`),
      text(LEFT - 8, y + 4, label, 'text-anchor="end"'),
    ]),
    `<rect x="${LEFT}" width="${WIDTH}" height="${HEIGHT}" fill="none" stroke="#888"/>`,
  ].join('\n');
}

function gainsPanel(response: Response, layout: Layout | undefined, step: Degrees): string {
  const azimuths = steps(-180, 180, step / 5);
  const rows = azimuths.map((azimuth) => response(place(azimuth)));
  const [least, most] = [Math.min, Math.max].map((pick) =>
    pick(...rows.map((row) => pick(...row))),
  );
  const tick = 0.25 * Math.ceil(Math.max(1, most - least) / 2);
  const bottom = tick * Math.floor(Math.min(0, least + 0.005) / tick);
  const top = Math.max(1, most) + tick / 2;
  const y = (gain: number): number => yOf((gain - bottom) / (top - bottom));
  const curves = Array.from(rows[0], (_, output) => {
    const gains = rows.map((row) => row[output]);
    const points = gains.map((gain, i) => `${xOf(azimuths[i])},${y(gain)}`).join(' ');
    const peak = gains.indexOf(Math.max(...gains));
    const name = layout?.speakers[output].name ?? String(output + 1);
    const style = `fill="${hue(output)}" text-anchor="middle" font-size="10"`;
    const x = clamp(xOf(azimuths[peak]), LEFT + 8, LEFT + WIDTH - 8);
    const labelled = gains[peak] > 0.1 && rows[0].length <= (layout ? 48 : 9);
    return (
      `<polyline points="${points}" fill="none" stroke="${hue(output)}" stroke-width="1.5"/>` +
      (labelled ? text(x, y(gains[peak]) - 5, name, style) : '')
    );
  });
  const ticks = steps(bottom, tick * Math.floor(top / tick), tick);
  const title = 'Gain of each output against azimuth, at elevation 0';
  return (
    frame(
      title,
      ticks.map((gain) => [y(gain), String(gain)]),
    ) + curves.join('\n')
  );
}

function legend(scale: Scale): string {
  const x = LEFT + WIDTH + 16;
  const valueAt = (share: number): number => scale.min + share * (scale.max - scale.min);
  const bands = steps(0, 47, 1).map((band) => {
    const fill = colourOf(valueAt((band + 0.5) / 48), scale);
    return `<rect x="${x}" y="${yOf((band + 1) / 48)}" width="12" height="${HEIGHT / 48}" fill="${fill}"/>`;
  });
  const labels = [0, 0.5, 1].map((at) => text(x + 18, yOf(at) + 4, `${valueAt(at)}${scale.unit}`));
  return `<g shape-rendering="crispEdges">${bands.join('')}</g>${labels.join('')}`;
}

function mapPanel(
  title: string,
  cells: readonly (readonly [Place, number])[],
  scale: Scale,
  layout: Layout | undefined,
  step: Degrees,
): string {
  const size = `width="${(WIDTH * step) / 360}" height="${round((HEIGHT * step) / 180 + 0.1)}"`;
  const tiles = cells.map(([{ azimuth, elevation }, value]) => {
    const corner = `x="${xOf(azimuth + step / 2)}" y="${yOfElevation(elevation + step / 2)}"`;
    return `<rect ${corner} ${size} fill="${colourOf(value, scale)}"/>`;
  });
  const speakers = (layout?.speakers ?? []).map(
    ({ azimuth, elevation }) =>
      `<circle cx="${xOf(azimuth)}" cy="${yOfElevation(elevation)}" r="4" fill="#222" stroke="#fff"/>`,
  );
  const values = cells.map(([, value]) => value);
  const [least, most] = [Math.min, Math.max].map((pick) => round(pick(...values), 1) + scale.unit);
  return [
    `<g shape-rendering="crispEdges">${tiles.join('')}</g>`,
    frame(
      `${title}: ${least === most ? `${least} everywhere` : `${least} to ${most}`}`,
      steps(-90, 90, 45).map((elevation) => [yOfElevation(elevation), `${elevation}°`]),
    ),
    ...speakers,
    legend(scale),
  ].join('\n');
}

/** One SVG page. Without a `layout` the outputs are not speakers, and have no direction. */
export function drawPlots(
  title: string,
  response: Response,
  layout: Layout | undefined,
  step: Degrees,
): string {
  const samples = steps(step / 2 - 90, 90 - step / 2, step)
    .flatMap((up) => steps(step / 2 - 180, 180 - step / 2, step).map((turn) => place(turn, up)))
    .map((at) => ({ at, gains: response(at) }));
  const energy = samples.map(({ at, gains }) => [at, powerLevel(sumOfSquares(gains))] as const);
  const panels = [
    gainsPanel(response, layout, step),
    mapPanel('Energy by azimuth and elevation', energy, ENERGY, layout, step),
  ];
  if (layout) {
    const errors = samples.map(({ at, gains }) => [at, directionError(at, gains, layout)] as const);
    panels.push(mapPanel('Direction error of the energy vector', errors, ERROR, layout, step));
  }
  const [width, height] = [LEFT + WIDTH + 96, TOP + PANEL * panels.length - 44];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="system-ui, sans-serif" font-size="12" fill="#222">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(LEFT, 32, title, 'font-weight="bold" font-size="18"'),
    layout ? text(LEFT + WIDTH, 32, '● speaker', 'text-anchor="end"') : '',
    ...panels.map((panel, i) => `<g transform="translate(0 ${TOP + i * PANEL})">\n${panel}\n</g>`),
    '</svg>\n',
  ].join('\n');
}
