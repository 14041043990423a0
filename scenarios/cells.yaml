# One stream for each kind of cell, at three speeds. docs/results.md has what they give.
version: 1
seed: 1
streams:
  - &cell
    id: one-port
    cell_id: 7
    prb: 25
    segments:
      - {frames: 500, channel: EVA, speed_kmh: 30, snr_db: 25}
      - {frames: 500, channel: EVA, speed_kmh: 120, snr_db: 25}
      - {frames: 500, channel: EVA, speed_kmh: 300, snr_db: 25}
  - {<<: *cell, id: extended, prefix: extended}
  - {<<: *cell, id: tdd, sync: true, duplex: tdd}
  - {<<: *cell, id: two-ports, ports: 2}
  - {<<: *cell, id: four-ports, ports: 4}
