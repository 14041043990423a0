# One 10 MHz cell, heard from a car, then from a train in a city, then from the car again. The paper's
# receiver recovers by fine-tuning: --receiver peil-gaussian --compare peil-gaussian,peil-wiener
version: 1
seed: 1
streams:
  - id: express
    cell_id: 7
    prb: 50
    modulation: 16qam
    segments:
      - {frames: 2000, channel: EVA, speed_kmh: 120, snr_db: 30, cfo_hz: 3100}
      - {frames: 5000, channel: ETU, speed_kmh: 360, snr_db: 30, cfo_hz: -4200}
      - {frames: 1500, channel: EVA, speed_kmh: 120, snr_db: 30, cfo_hz: 3100}
