import type { AddonDevice } from './addon.js';
import { socketOf } from './alsa.js';

/** The card's number in ALSA's "Scarlett: Audio (hw:1,0)". */
const ALSA_NUMBER = /(?<=\((?:plug)?hw[: ])\d+(?=,\d+\)$)/;
/** Windows counts a model's appearances, as in "Speakers (2- Scarlett)". */
const WINDOWS_NUMBER = /(?<=\()\d+- /;

/** What is left of a device's name when the numbers that a replug changes are taken out. */
function modelOf({ name, hostAPIName, maxOutputChannels }: AddonDevice): string {
  const model = name.trim().replace(ALSA_NUMBER, '').replace(WINDOWS_NUMBER, '');
  return `${hostAPIName} ${maxOutputChannels > 0 ? 'playback' : 'capture'} ${model}`;
}

function modelAtSocket(device: AddonDevice, socket: typeof socketOf): string | undefined {
  const number = ALSA_NUMBER.exec(device.name)?.[0];
  const place = number === undefined ? undefined : socket(number);
  return place && `${modelOf(device)} at ${place}`;
}

/**
 * A card is known by its model. One of twins is known by its socket, or else by nothing but its
 * name, so that the other is never taken for it.
 */
export function identityOf(
  device: AddonDevice,
  all: readonly AddonDevice[],
  socket = socketOf,
): string | undefined {
  const twins = all.filter((other) => modelOf(other) === modelOf(device));
  return twins.length === 1 ? modelOf(device) : modelAtSocket(device, socket);
}

export function hasIdentity(device: AddonDevice, identity: string, socket = socketOf): boolean {
  return identity === modelOf(device) || identity === modelAtSocket(device, socket);
}
