import { RADIANS_PER_DEGREE, type Layout, type SpeakerMesh } from '../../sdk/index.js';
import { entriesOf, rounded, type Entry } from './entries.js';
import { shapesOf, type Bearing } from './mesh-shapes.js';
import { census, coverage } from './report.js';
import { markers, symbol } from './svg-markers.js';
import { circle, element, escape, path, text, type Point } from './svg-markup.js';

type Shapes = ReturnType<typeof shapesOf>;

const PAGE = { width: 1200, height: 1400 };
const DISC = { y: 400, radius: 245, plan: 310, dome: 890 };
/** Pixels a degree, and the middle of the map. */
const MAP = { scale: 3, x: 610, y: 1025 };

/** A face takes the colour of the first width that it is within. */
const WIDTHS = [
  [30, '#6fbfa5'],
  [45, '#a9d9b8'],
  [60, '#dcedc0'],
  [90, '#fbe7a8'],
  [180, '#f6bd8e'],
] as const;

const STYLE = `
text { font: 12px 'Helvetica Neue', Arial, 'DejaVu Sans', sans-serif; fill: #5b6470 }
.title { font-size: 24px; font-weight: bold; fill: #1b2430 }
.summary { font-size: 15px }
.heading { font-size: 14px; font-weight: bold; fill: #1b2430 }
.middle { text-anchor: middle }
.end { text-anchor: end }
.channel { font-size: 10px; font-weight: bold; fill: #fff; text-anchor: middle }
.long { font-size: 8.5px }
.floor { fill: #fafafa }
.uncovered { fill: #e6e7ea }
.grid { fill: none; stroke: #1b2430; stroke-opacity: 0.14 }
.edge { fill: none; stroke: #33505c; stroke-linejoin: round }
.virtual { stroke-dasharray: 3 3; stroke-opacity: 0.6 }
.speaker { fill: #1d3f5e; stroke: #fff }
.subwoofer { fill: #a8362f; stroke: #fff }
.direct { fill: #77509c; stroke: #fff }
.imaginary { fill: #fff; stroke: #1d3f5e; stroke-width: 1.5 }
.listener { fill: #9aa1ab }
${WIDTHS.map(([width, colour]) => `.within${width} { fill: ${colour} }`).join('\n')}
`;

const range = (from: number, to: number, step: number): number[] =>
  Array.from({ length: Math.floor((to - from) / step + 1e-9) + 1 }, (_, i) => from + i * step);

function around(x: number, azimuth: number, radius: number): Point {
  const angle = azimuth * RADIANS_PER_DEGREE;
  return [x - radius * Math.sin(angle), DISC.y - radius * Math.cos(angle)];
}

/** `project` may draw a line more than once, or not at all. */
function drawMesh(
  { faces, edges }: Shapes,
  project: (line: readonly Bearing[]) => Point[][],
): string[] {
  const widthOf = (width: number): number =>
    WIDTHS.find(([most]) => width < most + 0.5)?.[0] ?? 180;
  const lines = (virtual: boolean): Point[][] =>
    edges.flatMap((edge) => (edge.virtual === virtual ? project(edge.line) : []));
  return [
    ...faces.map(({ outline, width }) => path(project(outline), `within${widthOf(width)}`)),
    path(lines(true), 'edge virtual'),
    path(lines(false), 'edge'),
  ].filter(Boolean);
}

const clipped = (id: string, shape: string, content: readonly string[]): string[] => [
  element('clipPath', { id }, shape),
  element('g', { 'clip-path': `url(#${id})` }, shape, ...content),
];

function compass(x: number): string[] {
  return Object.entries({ front: 0, left: 90, back: 180, right: -90 }).map(([side, azimuth]) => {
    const [left, top] = around(x, azimuth, DISC.radius + (azimuth % 180 ? 18 : 12));
    return text([left, top + 4], side, 'middle');
  });
}

/** True positions, seen from above. */
function plan(entries: readonly Entry[]): string[] {
  const real = entries.filter(({ role }) => role !== 'imaginary');
  const outward = (entry: Entry): number =>
    entry.metres * Math.cos(entry.elevation * RADIANS_PER_DEGREE);
  const reach = Math.max(0.1, ...real.map(outward)) * 1.13;
  const scale = DISC.radius / reach;
  const decade = 10 ** Math.floor(Math.log10(reach / 2));
  const step = decade * ([5, 2].find((factor) => factor * decade <= reach / 2) ?? 1);
  const centre: Point = [DISC.plan, DISC.y];
  const rings = range(step, reach, step).map((metres) => circle(centre, metres * scale, 'grid'));
  const axes = [0, 90].map((azimuth) =>
    [1, -1].map((way) => around(DISC.plan, azimuth, way * DISC.radius)),
  );
  const nose = [around(DISC.plan, 50, 6), around(DISC.plan, 0, 12), around(DISC.plan, -50, 6)];
  const isPanned = ({ role }: Entry): number => Number(role === 'speaker');
  const lowestFirst = real.toSorted((a, b) => isPanned(b) - isPanned(a) || rounded(a.z - b.z, 2));
  return [
    text(
      [DISC.plan, 114],
      `Plan: positions, with rings ${rounded(step, 2)} m apart`,
      'heading middle',
    ),
    circle(centre, DISC.radius, 'floor'),
    ...rings,
    path(axes, 'grid'),
    ...compass(DISC.plan),
    circle(centre, 7, 'listener'),
    path([nose], 'listener'),
    ...markers(lowestFirst, (entry) => around(DISC.plan, entry.azimuth, outward(entry) * scale)),
  ];
}

/** Directions from the zenith, in the middle, to a little below the horizon. */
function dome(entries: readonly Entry[], shapes: Shapes): string[] {
  const lowest = -12;
  const radiusOf = (elevation: number): number => (DISC.radius * (90 - elevation)) / (90 - lowest);
  const place = ([azimuth, elevation]: Bearing): Point =>
    around(DISC.dome, azimuth, radiusOf(elevation));
  const centre: Point = [DISC.dome, DISC.y];
  const shown = entries.filter(({ elevation }) => elevation >= lowest);
  return [
    text(
      [DISC.dome, 114],
      'Upper half: directions, with the zenith in the middle',
      'heading middle',
    ),
    ...clipped('dome', circle(centre, DISC.radius, 'uncovered'), [
      ...drawMesh(shapes, (line) => (line.some(([, up]) => up > lowest) ? [line.map(place)] : [])),
      ...[0, 30, 60].map((elevation) => circle(centre, radiusOf(elevation), 'grid')),
    ]),
    ...compass(DISC.dome),
    ...markers(shown, ({ azimuth, elevation }) => place([azimuth, elevation])),
  ];
}

/** The whole sphere unrolled, as the listener faces it. */
function map(entries: readonly Entry[], shapes: Shapes): string[] {
  const place = (azimuth: number, elevation: number): Point => [
    MAP.x - azimuth * MAP.scale,
    MAP.y - elevation * MAP.scale,
  ];
  // What leaves by one side comes back by the other.
  const project = (line: readonly Bearing[]): Point[][] =>
    [-360, 0, 360]
      .filter((turn) => line.some(([azimuth]) => Math.abs(azimuth + turn) < 180.5))
      .map((turn) => line.map(([azimuth, elevation]) => place(azimuth + turn, elevation)));
  const [x, y] = place(180, 90);
  const frame = { x, y, width: 360 * MAP.scale, height: 180 * MAP.scale, class: 'uncovered' };
  const [azimuths, elevations] = [range(-180, 180, 30), range(-90, 90, 30)];
  const sides: Partial<Record<number, string>> = { 0: ' front', 90: ' left', '-90': ' right' };
  return [
    text([MAP.x, y - 26], 'All directions: azimuth across, elevation up', 'heading middle'),
    ...clipped('map', element('rect', frame), [
      ...drawMesh(shapes, project),
      path(
        azimuths.map((azimuth) => [place(azimuth, 90), place(azimuth, -90)]),
        'grid',
      ),
      path(
        elevations.map((elevation) => [place(180, elevation), place(-180, elevation)]),
        'grid',
      ),
    ]),
    ...azimuths.map((azimuth) =>
      text(place(azimuth, -98), `${azimuth}°${sides[azimuth] ?? ''}`, 'middle'),
    ),
    ...elevations.map((elevation) => text(place(185, elevation - 1.3), `${elevation}°`, 'end')),
    ...markers(entries, ({ azimuth, elevation }) => place(azimuth, elevation)),
  ];
}

function legend(entries: readonly Entry[]): string[] {
  const y = PAGE.height - 40;
  const swatch = (x: number, style: string, words: string): string[] => [
    element('rect', { x, y: y - 8, width: 16, height: 16, class: style }),
    text([x + 21, y + 4], words, ''),
  ];
  const roles = [...new Set(entries.map(({ role }) => role))];
  return [
    ...roles.flatMap((role, i) => [
      symbol(role, [78 + 98 * i, y], 7),
      text([90 + 98 * i, y + 4], role, ''),
    ]),
    text([650, y + 4], 'Neighbours are within', 'end'),
    ...WIDTHS.flatMap(([width], i) =>
      swatch(662 + 68 * i, `within${width}`, width < 180 ? `${width}°` : 'wider'),
    ),
    ...swatch(1050, 'uncovered', 'not covered'),
  ];
}

/** The rig in three views, with the triangles that a source is panned over. */
export function drawLayout(layout: Layout, mesh: SpeakerMesh): string {
  const entries = entriesOf(layout);
  const meshed = entries.filter(({ role }) => role === 'speaker' || role === 'imaginary');
  const shapes = shapesOf(mesh);
  const viewBox = `0 0 ${PAGE.width} ${PAGE.height}`;
  const svg = element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', viewBox, ...PAGE },
    element('title', {}, escape(layout.name)),
    element('style', {}, STYLE),
    element('rect', { ...PAGE, fill: '#fff' }),
    text([70, 48], layout.name, 'title'),
    text([70, 73], `${census(layout)}. They cover ${coverage(mesh)}.`, 'summary'),
    ...plan(entries),
    ...dome(meshed, shapes),
    ...map(meshed, shapes),
    ...legend(entries),
  );
  return `${svg}\n`;
}
