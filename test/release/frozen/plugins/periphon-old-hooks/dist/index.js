import { definePlugin, expectNumber, UserError } from 'periphon/sdk';

const DIM_ADDRESS = '/old-hooks/dim';
const FADE_SECONDS = 0.5;

export default definePlugin({
  name: 'old-hooks',
  contract: 1,

  // Called once, in the host process. Nothing here runs on the audio path.
  hooks(hooks, host) {
    hooks.projectLoad.tap((project) => {
      host.log.info(`old-hooks: ${project.base} has loaded; send ${DIM_ADDRESS} <dB> to dim it`);
    });

    // Messages from OSC, the text ports and scores all arrive here.
    host.messages.route('/old-hooks', ({ address, args }) => {
      if (address !== DIM_ADDRESS) {
        throw new UserError(`unknown address ${address}`, `Send ${DIM_ADDRESS} <dB>.`);
      }
      const depth = expectNumber(args[0], 'the depth in dB', { min: 0, max: 60 });
      host.controls.set('system/trim', -depth, FADE_SECONDS);
    });
  },
});
