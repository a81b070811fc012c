# The prompt copy. This comment outlives every edit.
version: 1
cues:
  - id: 1
    name: Preset
    steps:
      - set: { Bus voice Level: -9, Bus voice Azimuth: 60 } # stage left
      - subcue: Hum down
  - id: 2
    name: Flight
    steps:
      - { trajectory: Circle, bus: bird, repetitions: forever }
      - set: { Bus voice Level: -20 }
        fade: 40
  - id: 3
    name: Swap
    steps:
      - panner: panner.dbap
      - { stop: tape, wait: 0.04 }
      - send: /P/dip -15
subcues:
  - id: 1
    name: Hum down
    steps:
      - set: { Bus hum Level: -18 }
lists:
  - { id: 1, name: Act, cues: [1, 2, 3] }
  - { id: 2, name: Encore, player: 2, cues: [3, 1] }
trajectories:
  - { id: 1, name: Circle, duration: 60, from: 0, to: 2 * pi, x: 1000 * sin(t), y: 1000 * cos(t) }
controls:
  - { osc: /fader/1, point: Bus hum Level, range: [-60, 0] }
  - { osc: /pad/1, press: recall subcue 1 }
