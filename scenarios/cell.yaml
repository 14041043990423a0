# A two-port cell as a cheap radio records it: off in carrier, clock and timing, and mostly empty.
# It is for `peil simulate --out`, and then `peil replay`.
version: 1
seed: 7
streams:
  - id: cell
    cell_id: 360
    prb: 15
    ports: 2
    sync: true
    first_sfn: 376
    occupancy: 0.2
    clock_ppm: 60
    timing_offset_us: 2630
    segments:
      - {frames: 500, channel: EVA, speed_kmh: 30, snr_db: 12, cfo_hz: -48000}
