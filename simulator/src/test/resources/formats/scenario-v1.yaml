version: 1
seed: 9
streams:
  - id: sample
    cell_id: 7
    prb: 6
    modulation: qpsk
    send_symbols: false
    trainable_every: 4
    segments:
      - {frames: 1, channel: EPA, speed_kmh: 5, snr_db: 40, cfo_hz: 800}
      - frames: 1
        speed_kmh: 0
        snr_db: 10
        taps: [{delay_ns: 0, power_db: -3}, {delay_ns: 3000, power_db: -3}]
