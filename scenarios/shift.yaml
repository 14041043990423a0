# A shift from the channel that peil-gaussian was trained on to one that it has never seen.
version: 1
seed: 1
streams:
  - id: express
    cell_id: 7
    segments:
      - {frames: 1000, channel: EVA, speed_kmh: 120, snr_db: 30, cfo_hz: 3100}
      - {frames: 4000, channel: ETU, speed_kmh: 360, snr_db: 30, cfo_hz: -4200}
