# Four cells at once. Two shift, at different times, and each stream keeps a model of its own.
version: 1
seed: 6
streams:
  - id: steady
    cell_id: 1
    prb: 25
    segments:
      - {frames: 4000, channel: EVA, speed_kmh: 120, snr_db: 30}
  - id: faster
    cell_id: 2
    prb: 25
    segments:
      - {frames: 1000, channel: EVA, speed_kmh: 120, snr_db: 30}
      - {frames: 3000, channel: EVA, speed_kmh: 360, snr_db: 30}
  - id: downtown
    cell_id: 3
    prb: 15
    segments:
      - {frames: 2000, channel: EVA, speed_kmh: 120, snr_db: 30}
      - {frames: 2000, channel: ETU, speed_kmh: 120, snr_db: 30}
  - id: unlabelled
    cell_id: 4
    prb: 6
    modulation: qpsk
    send_symbols: false
    segments:
      - {frames: 4000, channel: EPA, speed_kmh: 5, snr_db: 20}
