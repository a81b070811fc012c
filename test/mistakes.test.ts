import { describe, expect, it } from 'vitest';
import { makeShow, periphon, render } from './support/show.js';

const check = (options: Parameters<typeof makeShow>[0]) => periphon(['check', makeShow(options)]);

describe('check, on what only a live show uses', () => {
  it('knows every stock port, and warns of any other', () => {
    const names = ['console', 'cuestation', 'spatgris', 'adm-osc-reply', 'am-udp-osc', 'consol'];
    const { stdout, stderr } = check({
      sections: `Ports {\n${names.map((name) => `${name} = off`).join('\n')}\n}`,
    });
    expect(stderr).toMatch(/warning: there is no port called "consol"[^]*Did you mean "console"/);
    expect(stdout).toContain('OK, 1 warning');
  });

  it('leaves the ports alone if a plugin starts only when live', () => {
    const manifest = { name: 'periphon-desk', main: 'index.js', periphon: { hooks: ['run'] } };
    const files = { 'node_modules/periphon-desk/package.json': JSON.stringify(manifest) };
    const result = check({ sections: 'Ports {\ndesk = 9000\n}', files });
    expect(result).toMatchObject({ status: 0, stderr: '' });
  });

  it('refuses an unknown key of the Console section', () => {
    const { status, stderr } = check({ sections: 'Console {\nTokn = secret\n}' });
    expect(stderr).toMatch(/^am_config\.txt:\d+: the Console section has no key "tokn"/);
    expect(status).toBe(1);
  });
});

describe('a syntax error', () => {
  const BROKEN = `export default {
    create: (context) => ({
      gains: (source, out) => {
        out[0] = = 1;
      },
    }),
  };`;

  it.each(['own.ts', 'own.js'])('in the plugin %s is reported first, at its line', (name) => {
    const { stderr } = check({
      configs: `Plugins = ${name}`,
      panner: 'patch = panner.own',
      files: { [name]: BROKEN },
    });
    expect(stderr).toMatch(/^\S*own\.[jt]s:4: .*Unexpected token\n {2}4 \| +out\[0\] = = 1;/);
  });

  it.each(['project.ts', 'project.js'])('in %s is reported at its line', (name) => {
    const { stderr } = check({ files: { [`Projects/P/${name}`]: BROKEN } });
    expect(stderr).toContain(`Projects/P/${name}:4: Unexpected token`);
  });

  it('in a plugin is reported again by a reload', () => {
    const show = makeShow({ configs: 'Plugins = own.ts', files: { 'own.ts': BROKEN } });
    expect(render(show, { score: '0.05 /AM/Reload' }).stderr.match(/own\.ts:4: /g)).toHaveLength(2);
  });
});
