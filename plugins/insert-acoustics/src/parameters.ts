import { boolean, float, type ParameterValues } from 'periphon/sdk';

export const PARAMETERS = {
  rolloff: float({
    min: 0,
    max: 24,
    default: 6,
    unit: 'dB',
    description: 'For each doubling beyond 1 m',
  }),
  air: boolean({ default: true, description: 'The air takes treble' }),
  temperature: float({ min: -20, max: 50, default: 20, unit: '°C' }),
  humidity: float({ min: 0, max: 100, default: 50, unit: '%' }),
  doppler: boolean({ default: true, description: 'The sound takes its time of flight' }),
  directivity: float({ min: 0, max: 1, default: 0, description: '0.5 is a cardioid' }),
};

export type Settings = ParameterValues<typeof PARAMETERS>;
