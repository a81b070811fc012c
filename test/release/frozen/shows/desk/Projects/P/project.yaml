sources:
  - { name: voice, signal: dc, gain: -6, azimuth: 20 }
  - { name: bird, signal: dc, gain: -12, azimuth: -100 }
  - { name: mic, input: 1, to: out 1 }
  - { name: tape, file: ramp.wav, loop: true, to: out 2 }
  - { name: hum, signal: dc, gain: -12, to: [out 3, aux 1] }
  - name: swell
    signal: dc
    gain: { lfo: sine, hz: 0.05, min: -18, max: -6 }
    to: aux 2
