# Out to a hard channel and back, twice. Only every second frame may be trained on.
version: 1
seed: 3
streams:
  - id: commuter
    cell_id: 148
    trainable_every: 2
    segments:
      - &open-road {frames: 1500, channel: EVA, speed_kmh: 120, snr_db: 30, cfo_hz: 900}
      - &city {frames: 3000, channel: ETU, speed_kmh: 300, snr_db: 30, cfo_hz: 900}
      - *open-road
      - *city
      - *open-road
