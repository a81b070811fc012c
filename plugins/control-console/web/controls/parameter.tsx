import type { ChoiceParameter, Parameter } from 'periphon/sdk';
import type { VNode } from 'preact';
import { setPoint, usePoint } from '../link/points.js';
import { Fader } from './fader.js';
import { Toggle } from './toggle.js';

interface Props<P extends Parameter> {
  readonly path: string;
  readonly parameter: P;
  readonly caption: string;
  readonly label: string;
}

function Choice({ path, parameter, label }: Props<ChoiceParameter>): VNode {
  const value = usePoint(path);
  return (
    <select
      aria-label={label}
      disabled={value === undefined}
      value={String(value)}
      onChange={({ currentTarget }) => {
        setPoint(path, currentTarget.value);
        // The host may refuse, so the menu waits for its word.
        currentTarget.value = String(value);
      }}
    >
      {parameter.choices.map((choice) => (
        <option value={choice}>{choice}</option>
      ))}
    </select>
  );
}

/** The widget for a declared parameter. */
export function ParameterControl(props: Props<Parameter>): VNode {
  const { path, parameter, caption, label } = props;
  if (parameter.type === 'float') {
    return <Fader path={path} range={parameter} caption={caption} label={label} />;
  }
  return (
    <div class="setting" title={parameter.description}>
      <span class="caption">{caption}</span>
      {parameter.type === 'choice' ? (
        <Choice {...props} parameter={parameter} />
      ) : (
        <Toggle path={path} label={label} class="switch" />
      )}
    </div>
  );
}
