import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Panel } from '../controls/panel.js';
import { Tabs } from '../controls/tabs.js';
import { Log } from './log.js';
import { Monitor } from './monitor.js';
import { Scores } from './scores.js';
import { Status } from './status.js';

const PAGES = { Status, Log, Messages: Monitor, Scores };
const NAMES = Object.keys(PAGES) as (keyof typeof PAGES)[];

export function Health(): VNode {
  const [current, choose] = useState(NAMES[0]);
  const Page = PAGES[current];
  const tabs = <Tabs label="Health pages" names={NAMES} current={current} onChoose={choose} />;
  return (
    <Panel title="Health" tools={tabs}>
      <Page />
    </Panel>
  );
}
