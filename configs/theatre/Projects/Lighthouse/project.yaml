# The cues bring their own sounds. The horn and the bell send to this reverb.
sources: []
mixes:
  - name: cliffs
    inserts: [{ patch: reverb, parameters: { decay: 3, predelay: 80 } }]
