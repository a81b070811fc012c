import { chosenSetting, definePlugin, type Atom, type OscArgument } from 'periphon/sdk';
import { plainPoints, roomPoints } from './points.js';
import { declarePoint } from './properties.js';
import { receive } from './receiver.js';

/** Strict receivers go by the tag, so a whole number is still a float. Only `mute` is an int. */
function tag(address: string, value: Atom): OscArgument {
  if (typeof value === 'string') return { type: 's', value };
  return { type: address.endsWith('/mute') ? 'i' : 'f', value };
}

export default definePlugin({
  name: 'control-adm-osc',
  contract: 1,
  hooks(hooks, host) {
    const { controls, messages, network } = host;
    controls.provide((path) => declarePoint(host.projects, path));
    let points = plainPoints(controls);
    hooks.configLoaded.tap(() => {
      const cartesian = chosenSetting(host.show, 'AdmOsc', 'Cartesian', ['sphere', 'room']);
      points = (cartesian === 'room' ? roomPoints : plainPoints)(controls);
    });
    messages.route('/adm', (message) => receive(host, points, message));

    hooks.hostStart.tap(() => {
      const replyPort = network.port('adm-osc-reply', 4002);
      return network.listen({
        name: 'adm-osc',
        port: 4001,
        transport: 'udp',
        format: 'osc',
        onMessage({ address, args, sender, frame }) {
          // An answer goes to the asker's return port, not to the port that it asked from.
          const reply = (answer: string, values: readonly Atom[]): void => {
            const tagged = values.map((value) => tag(answer, value));
            if (replyPort !== undefined) network.send(sender.ip, replyPort, answer, tagged);
          };
          messages.receive({ address, args, sender: { name: sender.name, reply } }, frame);
        },
      });
    });
  },
});
