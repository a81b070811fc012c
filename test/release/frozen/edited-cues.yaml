# The prompt copy. This comment outlives every edit.
version: 1
cues:
  - id: 1
    name: Preset
    steps:
      - set: { Bus voice Level: -6, Bus voice Azimuth: 32.00538 } # stage left
      - subcue: Hum down
      - set:
          Bus hum Level: -7
  - id: 2
    name: Flight
    steps:
      - { trajectory: Circle, bus: bird, repetitions: forever }
      - set: { Bus voice Level: -20 }
        fade: 40
  - id: 12
    name: Thunder
    steps:
      - set:
          Bus bird Level: -3
          Output 9 EQ 1 Type: lowshelf
          Output 9 EQ 1 Level: 6
          Bus voice Position X: -500
          Bus voice Position Y: 800
          Bus voice Position Z: 0
          Bus hum VGroup 1: VGroup 1
          VGroup 1 Level: -5
  - id: 13
    name: Thunder (13)
    steps:
      - set:
          Bus bird Level: -15
          Output 9 EQ 1 Type: lowshelf
          Output 9 EQ 1 Level: 6
          Bus voice Position X: -500
          Bus voice Position Y: 800
          Bus voice Position Z: 0
          Bus hum VGroup 1: VGroup 1
          VGroup 1 Level: -5
  - id: 14
    name: Blank
    steps: []
subcues:
  - id: 1
    name: Hum down
    steps:
      - set: { Bus hum Level: -18 }
  - id: 2
    name: Tidy
    steps:
      - set:
          Aux 2 Mute: true
lists:
  - { id: 1, name: Act, cues: [ 1, 2, 12, 14 ] }
  - { id: 2, name: Encore, player: 2, cues: [ 1 ] }
  - id: 3
    name: Spare
    cues: []
trajectories:
  - { id: 1, name: Circle, duration: 60, from: 0, to: 2 * pi, x: 1000 * sin(t), y: 1000 * cos(t) }
  - id: 2
    name: Spare
    points:
      - time: 0
        x: 0
        y: 1000
controls:
  - { osc: /fader/1, point: Bus hum Level, range: [-60, 0] }
  - { osc: /pad/1, press: recall subcue 1 }
