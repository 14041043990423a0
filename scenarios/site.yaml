# A train passes a repeater, then another cell, then a stretch where its pantograph sparks.
version: 1
seed: 1
streams:
  - id: train
    cell_id: 7
    prb: 25
    segments:
      - &open {frames: 1000, channel: EVA, speed_kmh: 120, snr_db: 30, cfo_hz: 2100}
      - <<: *open
        paths: [{delay_us: 9, power_db: -6}]
      - <<: *open
        neighbours: [{cell_id: 13, power_db: -6}]
      - <<: *open
        impulses_per_second: 2000
      - *open
