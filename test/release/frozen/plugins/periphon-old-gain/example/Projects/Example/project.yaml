sources:
  - name: circling
    signal: pink
    gain: -12
    azimuth: { lfo: saw, hz: 0.25, min: -180, max: 180 }
