# A source with no sound of its own is filled by project.js.
sources:
  - name: musicbox
    gain: -9
    azimuth: { lfo: saw, hz: 0.125, min: -180, max: 180, phase: 0.5 }

  - name: echo
    gain: -19
    spread: 0.2
    azimuth: { lfo: saw, hz: 0.125, min: 180, max: -180 }

  - name: bell
    gain: -12

  - name: drone
    gain: -20
    spread: 0.6
    azimuth: { lfo: sine, hz: 0.03, min: -60, max: 60 }

  - name: surf
    signal: pink
    gain: { lfo: sine, hz: 0.11, min: -40, max: -17, phase: 0.75 }
    spread: 0.4
    azimuth: { lfo: noise, hz: 0.1, min: 90, max: 270 }
