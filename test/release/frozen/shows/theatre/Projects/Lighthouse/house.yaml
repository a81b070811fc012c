# Outputs 1 to 8. Output 9 is the wireless set on stage, which the panner never uses.
speakers:
  - { azimuth: 30, elevation: 0 } # proscenium left
  - { azimuth: 0, elevation: 0 } # centre
  - { azimuth: -30, elevation: 0 } # proscenium right
  - { azimuth: 90, elevation: 0 } # side left
  - { azimuth: -90, elevation: 0 } # side right
  - { azimuth: 150, elevation: 0 } # rear left
  - { azimuth: -150, elevation: 0 } # rear right
  - { azimuth: 0, elevation: 90 } # overhead
