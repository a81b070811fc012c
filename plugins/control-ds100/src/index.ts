import { CUES } from 'periphon-cues/service';
import { definePlugin, isUserError, optional, withControlProject } from 'periphon/sdk';
import type { Atom, Host } from 'periphon/sdk';
import { declarePoint } from './matrix.js';
import { ROOT } from './property.js';
import { receive, tagged } from './receiver.js';
import { readSettings, SECTION } from './settings.js';

const ANY_CUES = optional(CUES);

async function listen({ network, messages }: Host): Promise<void> {
  const replyPort = network.port('ds100-reply', 50011);
  await network.listen({
    name: 'ds100',
    port: 50010,
    transport: 'udp',
    format: 'osc',
    onMessage({ address, args, sender, frame }) {
      const reply = (answer: string, values: readonly Atom[]): void => {
        if (replyPort !== undefined)
          network.send(sender.ip, replyPort, answer, tagged(answer, values));
      };
      if (address === '/ping') reply('/pong', []);
      else messages.receive({ address, args, sender: { name: sender.name, reply } }, frame);
    },
  });
}

export default definePlugin({
  name: 'control-ds100',
  contract: 1,
  requires: [ANY_CUES],
  hooks(hooks, host) {
    const { controls, projects, show } = host;
    const cues = host.service(ANY_CUES);
    let settings = readSettings({ settings: () => [] });
    hooks.configLoaded.tap(() => void (settings = readSettings(show)));
    controls.provide((path) => declarePoint(projects, show.outputs.length, path));
    host.messages.route(ROOT, (message) =>
      withControlProject(host, message, (project) =>
        receive({ host, project, settings, cues }, message),
      ),
    );
    hooks.hostStart.tap(() =>
      listen(host).catch((error: unknown) => {
        // Systems lend ports this high to any program. That must not stop a show that has no use for it.
        if (show.has(SECTION) || !isUserError(error)) throw error;
        host.log.warn(error);
      }),
    );
  },
});
