# From 20 to 500 km/h, in steps of 40 km/h.
version: 1
seed: 5
streams:
  - id: ramp
    cell_id: 33
    segments:
      - &step {frames: 500, channel: EVA, speed_kmh: 20, snr_db: 30, cfo_hz: 1500}
      - {<<: *step, speed_kmh: 60}
      - {<<: *step, speed_kmh: 100}
      - {<<: *step, speed_kmh: 140}
      - {<<: *step, speed_kmh: 180}
      - {<<: *step, speed_kmh: 220}
      - {<<: *step, speed_kmh: 260}
      - {<<: *step, speed_kmh: 300}
      - {<<: *step, speed_kmh: 340}
      - {<<: *step, speed_kmh: 380}
      - {<<: *step, speed_kmh: 420}
      - {<<: *step, speed_kmh: 460}
      - {<<: *step, speed_kmh: 500}
