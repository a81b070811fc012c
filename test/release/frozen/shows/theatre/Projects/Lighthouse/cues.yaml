# The Lighthouse. Times are seconds and levels are dB; 1000 on x, y or z is the speaker ring.
version: 1

lists:
  - id: 1
    name: The Lighthouse
    cues:
      - 1
      - 2
      - { cue: 3, follow: 4 }
      - 4
      - { cue: 5, follow: 5 }
      - 6
      - 7
      - { cue: 8, follow: end }
      - 9

cues:
  - id: 1
    name: House to half
    steps:
      - subcue: Preset
      - play: sea
      - set: { Bus sea Level: -12 }
        fade: 4

  - id: 2
    name: A gull flies over
    steps:
      - play: gull
      - trajectory: Fly-over
        bus: gull
      - set: { Bus gull Level: -12 }
        fade: 1
      - set: { Bus gull Level: off }
        wait: 6
        fade: 2

  - id: 3
    name: The wind rises
    steps:
      - stop: gull
      - play: wind
      - trajectory: Gusts
        bus: wind
        repetitions: forever
      - set: { Bus wind Level: -12 }
        fade: 4

  - id: 4
    name: Rain
    steps:
      - play: rain
      - set: { Bus rain Level: -12, Bus sea Level: -6 }
        fade: 4

  - id: 5
    name: The storm breaks
    steps:
      - subcue: Lightning
      - set: { Bus wind Trajectory Rate: 2.5 }
        fade: 3

  - id: 6
    name: A ship calls
    steps:
      # The weather ducks, so that the wireless set on stage can be heard.
      - set: { VGroup 1 Level: -9 }
        fade: 2
      - play: wireless
      - set: { Bus wireless Output 9 Level: -12 }
        wait: 1
        fade: 1

  - id: 7
    name: The keeper rings the bell
    steps:
      - stop: wireless
      - set: { VGroup 1 Level: -3 }
        fade: 2
      - subcue: Toll
      - subcue: Toll
        wait: 3
      - subcue: Toll
        wait: 6

  - id: 8
    name: Dawn
    steps:
      - set: { Bus wind Level: off, Bus rain Level: off, Bus sea Level: -18 }
        fade: 4

  - id: 9
    name: Curtain
    steps:
      - set: { Bus sea Level: off }
        fade: 4
      - do: stop
        wait: 4

subcues:
  - id: 1
    name: Preset
    steps:
      - set:
          Bus sea,wind,rain,gull Level: off
          Bus thunder,bell Level: -6
          Bus wireless Output 9 Level: off
          # One fader for the weather.
          Bus sea,wind,rain VGroup 1: VGroup 1
          VGroup 1 Label: Weather
          VGroup 1 Level: 0
          Bus sea Position: [0, 1000]
          Bus sea Spread: 0.4
          Bus rain Elevation: 90
          Bus rain Spread: 0.6
          Bus bell Azimuth: -30
          # The wireless set is small and boxy.
          Output 9 Label: Wireless
          Output 9 EQ 1 Type: highpass
          Output 9 EQ 1 Frequency: 400

  - id: 2
    name: Lightning
    steps:
      # The lighting desk flashes first, as lightning does.
      - send: /lights/flash 1.0
        to: 127.0.0.1:9000
      - play: thunder
      - trajectory: Roll
        bus: thunder
        wait: 0.4
      - send: /Lighthouse/thunder
        wait: 0.4

  - id: 3
    name: Toll
    steps:
      - play: bell
      - send: /Lighthouse/bell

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
  - { osc: /fader/weather, point: VGroup 1 Trim, range: [-24, 6] }
  - { osc: /button/lightning, press: recall subcue Lightning }
