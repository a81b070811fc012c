# A source with no sound of its own is filled by project.js.
sources:
  - name: musicbox
    gain: -9
    azimuth: { lfo: saw, hz: 0.125, min: -180, max: 180, phase: 0.5 }
    sends: { hall: -9 }

  - name: echo
    gain: -19
    spread: 0.2
    azimuth: { lfo: saw, hz: 0.125, min: 180, max: -180 }

  - name: bell
    gain: -12
    sends: { hall: -6 }

  # A short sound, after which the hall is heard by itself.
  - name: knock
    gain: -9
    azimuth: 120
    sends: { hall: 6 }

  # It passes 10 m ahead at 30 m/s, from left to right and back. The ring's radius is 1 m.
  - name: plane
    gain: 11
    x: { lfo: sine, hz: 0.03125, min: -153, max: 153, phase: 0.8125 }
    y: 10
    inserts: [{ patch: acoustics, parameters: { rolloff: 4.5 } }]
    sends: { hall: { level: -28, distance: 3 } }

  - name: drone
    gain: -20
    spread: 0.6
    azimuth: { lfo: sine, hz: 0.03, min: -60, max: 60 }

  - name: surf
    signal: pink
    gain: { lfo: sine, hz: 0.11, min: -40, max: -17, phase: 0.75 }
    spread: 0.4
    azimuth: { lfo: noise, hz: 0.1, min: 90, max: 270 }

mixes:
  - name: hall
    inserts: [reverb hall]
