/** A stranger's plugin: `/take/start file inputs...`, `/take/next` for a numbered one, `/take/stop`. */
export const TAKE_PLUGIN = `export default { name: 'take', contract: 1, hooks(_, host) {
  const takes = [];
  const start = (numbered) => ({ usage: '<file> <inputs...>', handle({ args: [file, ...inputs] }) {
    takes.push(host.recordings.start({ file, inputs, numbered }));
  } });
  host.messages.methods('/take', { start: start(false), next: start(true), stop: { usage: '', handle() {
    const [take, end] = [takes.shift(), host.clock.now];
    void take.stop().then(() => host.log.info(\`closed \${take.file} of \${end - take.start} frames\`));
  } } });
} };`;
