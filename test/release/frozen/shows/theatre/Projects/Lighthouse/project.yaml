# project.js shapes these signals into the sounds they are named for. The cues set their levels.
sources:
  - { name: sea, signal: pink, autoplay: false }
  - { name: wind, signal: noise, autoplay: false }
  - { name: rain, signal: noise, autoplay: false }
  - { name: thunder, signal: noise, autoplay: false }
  - { name: gull, signal: silence, autoplay: false }
  - { name: bell, signal: silence, autoplay: false }
  - { name: wireless, signal: sine 740, autoplay: false, to: [] }
