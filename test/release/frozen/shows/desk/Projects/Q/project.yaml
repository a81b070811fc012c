sources: [{ name: bed, signal: dc, gain: -3, to: out 1 }]
