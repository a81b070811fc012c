// What the operator is told: lines in the log, and one in the status.
import type { Hooks, Logger } from 'periphon/sdk';
import { timeText } from './points.js';
import type { Timeline } from './timeline.js';

export function report(hooks: Hooks, log: Logger, timeline: Timeline, source: () => string): void {
  timeline.subscribe(({ type }) => {
    const { state, rate } = timeline;
    const verb = state === 'generating' ? 'generating from' : 'locked at';
    if (type === 'pass') log.info(`time code: ${verb} ${timeText(timeline)}, ${rate.name} fps`);
    if (type === 'stop') log.info(`time code: stopped at ${timeText(timeline)}`);
  });
  hooks.statusLines.tap((lines) => {
    const { state, time, rate, speed } = timeline;
    if (source() === '') return;
    const percent = (100 * (speed - 1)).toFixed(2);
    const isOff = state !== 'stopped' && Number(percent) !== 0;
    const facts = [
      `${timeText(timeline)} ${state}`,
      ...(time === undefined ? [] : [`${rate.name} fps`]),
      ...(isOff ? [`${percent.replace('-', '')}% ${speed > 1 ? 'fast' : 'slow'}`] : []),
      source(),
    ];
    lines.push({ label: 'Time code', text: facts.join(', ') });
  });
}
