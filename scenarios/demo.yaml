# What `peil demo` runs: one 5 MHz cell, heard from a train. It passes a repeater, then another cell
# whose pilots lie on ours, then a stretch where its pantograph sparks.
version: 1
seed: 1
streams:
  - id: express
    cell_id: 7
    prb: 25
    modulation: 16qam
    segments:
      - &open {frames: 1500, channel: EVA, speed_kmh: 120, snr_db: 30, cfo_hz: 3100}
      - <<: *open
        frames: 2000
        paths: [{delay_us: 9, power_db: -6}]
      - <<: *open
        frames: 2000
        neighbours: [{cell_id: 13, power_db: -6}]
      - <<: *open
        frames: 2000
        impulses_per_second: 2000
      - <<: *open
        frames: 1000
