# What `peil demo` runs: one 10 MHz cell, heard from a car while the signal fades and recovers.
version: 1
seed: 1
streams:
  - id: motorway
    cell_id: 7
    prb: 50
    modulation: 16qam
    segments:
      - {frames: 1000, channel: EVA, speed_kmh: 120, snr_db: 30, cfo_hz: 3100}
      - {frames: 500, channel: EVA, speed_kmh: 120, snr_db: 20, cfo_hz: 3100}
      - {frames: 500, channel: EVA, speed_kmh: 120, snr_db: 35, cfo_hz: -1800}
