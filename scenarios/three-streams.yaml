# Three cells at once, each with its own bandwidth, modulation and channel.
version: 1
seed: 2
streams:
  - id: pedestrian
    cell_id: 149
    prb: 25
    modulation: 64qam
    segments:
      - {frames: 600, channel: EPA, speed_kmh: 5, snr_db: 32}
  - id: train
    cell_id: 302
    prb: 15
    modulation: 16qam
    segments:
      - {frames: 1000, channel: HST, speed_kmh: 300, snr_db: 20, cfo_hz: 0}
  - id: echo
    cell_id: 1
    prb: 6
    modulation: qpsk
    segments:
      - frames: 450
        speed_kmh: 60
        snr_db: 15
        taps:
          - {delay_ns: 0, power_db: 0}
          - {delay_ns: 1500, power_db: -3}
