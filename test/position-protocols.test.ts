import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { makeShow, periphon, render } from './support/show.js';

// On `ring 8`, output 1 is at the front and the rest follow clockwise.
const only = (output: number, gain = 1) =>
  Array.from({ length: 8 }, (_, i) => expect.closeTo(i + 1 === output ? gain : 0, 3));

/** Plays a message every 0.1 s, and gives the gains that each led to. */
function gainsAfter(lines: string[], show = makeShow()) {
  const score = lines.map((line, i) => `${i / 10} ${line}`).join('\n');
  const { at, output } = render(show, { score, duration: lines.length / 10 });
  return { gains: lines.map((_, i) => at(i / 10 + 0.09)), output };
}

function expectSteps(steps: [line: string, gains: unknown][], show = makeShow()) {
  const { gains, output } = gainsAfter(
    steps.map(([line]) => line),
    show,
  );
  expect(steps.map(([line], i) => [line, gains[i]])).toEqual(steps);
  expect(output).not.toContain('dropped');
}

const everywhere = Array(8).fill(expect.closeTo(Math.sqrt(1 / 8), 1));

it('renders a score of ADM-OSC messages', () => {
  expectSteps([
    ['/adm/obj/1/aed 90 0 1', only(7)],
    ['/adm/obj/1/azim 270', only(5)],
    ['/adm/obj/1/xyz 1 0 0', only(3)],
    ['/adm/obj/1/y 5', only(2)],
    ['/adm/obj/1/xy -1 -1', only(6)],
    ['/adm/obj/1/azim', only(6)],
    ['/adm/obj/*/gain 2', only(6, 2)],
    ['/adm/obj/[1-4]/mute true', only(0)],
    ['/adm/obj/1/mute 0', only(6, 2)],
    ['/adm/obj/1/gain -1', only(0)],
    ['/adm/obj/1/{gain,w} 1', everywhere],
  ]);
});

it('renders a score of SpatGRIS messages', () => {
  expectSteps([
    ['/spat/serv deg 1 90 0 1 0 0', only(3)],
    [`/spat/serv pol 1 ${-Math.PI / 4} 0 1 0 0`, only(8)],
    ['/spat/serv car 1 0 -1 0 0 0', only(5)],
    [`/spat/serv 0 ${Math.PI / 4} ${Math.PI / 2} 0 0 1 0`, only(2)],
    ['/spat/serv deg 1 0 0 1 1 1', everywhere],
    ['/spat/serv clr 1', only(0)],
    ['/spat/serv alg 1 dome', only(0)],
    ['/spat/serv deg 1 90 0 0 0 0', only(3)],
    ['/spat/serv reset 0', only(0)],
    ['/P/source/1/azimuth 0', only(1)],
    ['/P/source/1/mute 1', only(0)],
    ['/spat/serv deg 1 90 0 1 0 0', only(0)],
  ]);
});

/** The default show with more sections in its config. */
function showWith(sections: string, options = {}) {
  const show = makeShow(options);
  fs.appendFileSync(path.join(show, 'am_config.txt'), `\n${sections}\n`);
  return show;
}

it("follows ControlGRIS to the top of its dome, and keeps SpatGRIS's two spans apart", () => {
  const speakers = [0, 90, 180, -90].map((azimuth) => ({ azimuth }));
  const dome = JSON.stringify({ speakers: [...speakers, { azimuth: 0, elevation: 90 }] });
  const panner = 'patch = panner.3d.vbap\nlayout = dome.json';
  const gains = (...all: number[]) => all.map((gain) => expect.closeTo(gain, 2));
  expectSteps(
    [
      ['/spat/serv 0 0 0 0 0 0 0', gains(0, 0, 0, 0, 1)],
      ['/spat/serv deg 1 0 0 1 1 0', gains(0.5, 0.5, 0.5, 0.5, 0)],
      ['/spat/serv deg 1 0 0 1 0 1', gains(Math.SQRT1_2, 0, 0, 0, Math.SQRT1_2)],
      ['/spat/serv deg 1 0 0 1 0 0', gains(1, 0, 0, 0, 0)],
      ['/P/source/1/spread 1', gains(...Array(5).fill(Math.sqrt(1 / 5)))],
      ['/P/source/1/spread/vertical 0', gains(0.5, 0.5, 0.5, 0.5, 0)],
    ],
    makeShow({ panner, outputs: 5, files: { 'dome.json': dome } }),
  );
});

it("takes ADM's room coordinates and SpatGRIS's mode from the config", () => {
  const show = showWith('AdmOsc {\nCartesian = Room\n}\nSpatGRIS {\nMode = cube\n}', {
    panner: 'patch = panner.3d.vbap\nlayout = 5.1',
    outputs: 8,
  });
  const five = [1, 1, 1, 0, 1, 1, 0, 0].map((on) => expect.closeTo(on / Math.sqrt(5), 2));
  expectSteps(
    [
      ['/adm/obj/1/xyz -1 1 0', only(1)],
      ['/adm/obj/1/y -1', only(5)],
      ['/adm/obj/1/x 1', only(6)],
      [`/spat/serv 0 0 ${Math.PI / 2} 0 0 0 0`, five],
    ],
    show,
  );
  const { status, output } = periphon(['check', showWith('AdmOsc {\nCartesian = rom\n}')]);
  expect(output).toMatch(/am_config.txt:\d+: .*Cartesian cannot be "rom"[^]*Did you mean "room"/);
  expect(status).toBe(1);
});

it("takes OSC 1.1's // for any number of parts", () => {
  expectSteps([
    ['/P//azimuth 90', only(7)],
    ['/*//1/aed -90 0 1', only(3)],
    ['/adm//azim 180', only(5)],
    ['/P//source//mute 1', only(0)],
  ]);
});

it('speaks to the configured control project, and waits while it loads', () => {
  const show = makeShow({
    sources: [{ signal: 'silence' }],
    configs: 'ControlProject = /Q',
    projects: '/Q = Q',
    files: {
      'Projects/Q/Q_config.txt':
        'Project {\nvolume = 0\n}\nPanner {\npatch = panner.3d.vbap\nlayout = ring 8\n}',
      'Projects/Q/project.yaml': 'sources: [{ signal: dc }]',
    },
  });
  const score = '0 /adm/obj/1/azim 0\n0.1 /AM/Load /Q\n0.1 /adm/obj/1/azim -90';
  const { at, output } = render(show, { score, duration: 0.3 });
  expect(at(0.29)).toEqual(only(3));
  expect(output).toMatch(/score.txt:1: .*the control project, \/Q, is not loaded/);
});

it('warns of each message that it cannot use, and changes nothing', () => {
  const refusals = {
    '/adm/obj/2/azim 90': '/P has no source 2',
    '/adm/obj/0/azim 90': '/P has no source 0',
    '/adm/obj/1/aed 90 0': 'aed takes 3 values, not 2',
    '/adm/obj/1/aed 90 0 far': 'aed cannot be "far"',
    '/adm/obj/1/azym 90': 'Did you mean "azim"?',
    '/spat/serv deg 2 90 0 1 0 0': '/P has no source 2',
    '/spat/serv/deg 1 90 0 1 0 0': 'the one address /spat/serv',
    '/AM/Set /P/source/2/adm/name x': 'there is no control point',
  };
  const { gains, output } = gainsAfter(Object.keys(refusals));
  expect(gains.at(-1)).toEqual(only(1));
  for (const reason of Object.values(refusals)) expect(output).toContain(reason);
});
