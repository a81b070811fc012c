# The Lighthouse. Times are in seconds, gains in dB, and azimuths in degrees to the left.
version: 1
go_guard: 0.25

lists:
  - id: 1
    name: The Lighthouse
    cues:
      - 1
      - 2
      - { cue: 3, follow: 4 }
      - 4
      - 5
      - { cue: 5.5, follow: sound }
      - 6
      - 7
      - { cue: 8, follow: end }
      - 9

cues:
  - id: 1
    name: House to half
    notes: on clearance
    steps:
      - { file: sounds/sea.wav, loop: true, gain: -12, fade: 4 }

  - id: 2
    name: A gull flies over
    notes: as the keeper looks up
    steps:
      - { file: sounds/gull.wav, loop: 4, gain: -15, fade: 1 }
      - { trajectory: Fly-over, source: gull }
      - { stop: gull, wait: 6, fade: 2 }

  - id: 3
    name: The wind rises
    notes: 'on "the glass is falling"'
    steps:
      - { file: sounds/wind.wav, loop: true, gain: -12, fade: 4 }
      - { trajectory: Gusts, source: wind, repetitions: forever }

  - id: 4
    name: Rain
    steps:
      - { file: sounds/rain.wav, loop: true, gain: -12, elevation: 60, spread: 0.6, fade: 4 }
      - { change: sea, gain: -6, fade: 4 }

  - id: 5
    name: The storm breaks
    notes: as the lamp goes out
    steps:
      - subcue: Lightning
      - { change: wind, gain: -9, rate: 1.25, fade: 3 }

  - id: 5.5
    name: A ship's horn
    notes: as the keeper reaches the stairs
    steps:
      - { file: sounds/horn.wav, gain: -9, azimuth: -120, sends: { cliffs: -6 } }

  - id: 6
    name: The ship calls
    steps:
      # The weather ducks, so that the wireless set on stage can be heard.
      - { change: [sea, wind, rain], gain: -18, fade: 2 }
      # It tunes in, then repeats its call for as long as the actor takes.
      - { file: sounds/wireless.wav, to: aux 1, gain: -9, loop: true, loop_start: 1, loop_end: 4 }

  - id: 7
    name: The keeper rings the bell
    notes: hand on the rope
    steps:
      - devamp: wireless
      - { change: [sea, wind, rain], gain: -12, fade: 2 }
      # Each stroke rings on under the next.
      - subcue: Toll
      - { subcue: Toll, wait: 3 }
      - { subcue: Toll, wait: 6 }

  - id: 8
    name: Dawn
    notes: with the lights
    steps:
      - { stop: [wind, rain], fade: 4 }
      - { change: sea, gain: -18, fade: 4 }

  - id: 9
    name: Curtain
    steps:
      - { stop: sea, fade: 4 }

subcues:
  - id: 1
    name: Lightning
    steps:
      # The lighting desk flashes first, as lightning does.
      - { send: /lights/flash 1.0, to: '127.0.0.1:9000' }
      - { file: sounds/thunder.wav, gain: -4, elevation: 90, wait: 0.4 }
      - { trajectory: Roll, source: thunder, wait: 0.4 }

  - id: 2
    name: Toll
    steps:
      - { file: sounds/bell.wav, gain: -9, azimuth: -30, sends: { cliffs: -9 } }

# On x, y and z, 1000 is the speaker ring.
trajectories:
  - id: 1
    name: Fly-over
    points:
      - { time: 0, azimuth: 150, elevation: 0 }
      - { time: 2, azimuth: 90 }
      - { time: 5, azimuth: 0, elevation: 90 }
      - { time: 8, azimuth: -30, elevation: 0 }

  - id: 2
    name: Gusts
    duration: 8
    to: 2 * pi
    x: 1000 * sin(t)
    y: 1000 * cos(t)
    z: 300 * sin(2 * t)^2

  - id: 3
    name: Roll
    points:
      - { time: 0, x: 0, y: 0, z: 1000 }
      - { time: 4, x: 500, y: -900, z: 0, divergence: 60 }

controls:
  - { osc: /fader/rain, point: source/rain/gain, range: [-40, 0] }
  - { osc: /button/lightning, press: recall subcue Lightning }
