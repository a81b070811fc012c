export { formatDevices, mixDownWarning, NONE_FOUND, type ListedDevice } from './device-info.js';
export { findDrivers } from './drivers.js';
export { findDevice, type FoundDevice } from './find.js';
export { listDevices, listsInput } from './list.js';
export { openDevice, type DeviceAddress, type OpenDevice } from './open.js';
export { NO_DEVICE } from './timer.js';
