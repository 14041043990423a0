# A poor radio at a crowded site. Its faults come together, one of them moves, and all of them end.
version: 1
seed: 1
streams:
  - id: train
    cell_id: 7
    prb: 25
    segments:
      - &open {frames: 1000, channel: EVA, speed_kmh: 120, snr_db: 30, cfo_hz: 2100}
      - &radio
        <<: *open
        iq_gain_db: 1
        iq_phase_deg: 5
        spurs: [{hz: 613.7e3, power_db: -5}]
      - <<: *radio
        spurs: [{hz: -1.2e6, power_db: -5}]
        neighbours: [{cell_id: 200, power_db: -3, timing_us: 3333}]
      - <<: *radio
        amplifier_backoff_db: 3
        paths: [{delay_us: 9, power_db: -6}]
      - *open
