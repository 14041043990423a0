# One stream for each kind of fault, faulty from its first frame. docs/results.md has what they give.
version: 1
seed: 1
streams:
  - &cell
    id: clean
    cell_id: 7
    prb: 25
    segments: [&open {frames: 1000, channel: EVA, speed_kmh: 120, snr_db: 30, cfo_hz: 2100}]
  - {<<: *cell, id: iq, segments: [{<<: *open, iq_gain_db: 1, iq_phase_deg: 5}]}
  - {<<: *cell, id: amplifier, segments: [{<<: *open, amplifier_backoff_db: 3}]}
  - {<<: *cell, id: spur, segments: [{<<: *open, spurs: [{hz: 613.7e3, power_db: -5}]}]}
  - {<<: *cell, id: noise-band, segments: [{<<: *open, noise_bands: [{hz: -1e6, width_hz: 200e3, power_db: -10}]}]}
  - {<<: *cell, id: neighbour, segments: [{<<: *open, neighbours: [{cell_id: 8, power_db: -3}]}]}
  - {<<: *cell, id: colliding, segments: [{<<: *open, neighbours: [{cell_id: 13, power_db: -6}]}]}
  - {<<: *cell, id: out-of-step, segments: [{<<: *open, neighbours: [{cell_id: 200, power_db: -3, timing_us: 3333}]}]}
  - {<<: *cell, id: loaded, segments: [{<<: *open, neighbours: [{cell_id: 13, power_db: -10, occupancy: 0.3}]}]}
  - {<<: *cell, id: impulses, segments: [{<<: *open, impulses_per_second: 2000}]}
  - {<<: *cell, id: phase-noise, segments: [{<<: *open, linewidth_hz: 100}]}
  - {<<: *cell, id: echo9, segments: [{<<: *open, paths: [{delay_us: 9, power_db: -6}]}]}
  - {<<: *cell, id: echo14, segments: [{<<: *open, paths: [{delay_us: 14, power_db: -6}]}]}
