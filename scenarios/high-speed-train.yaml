# A train passes a mast every 3.1 s, and the Doppler shift swings from +875 to -875 Hz each time.
# Then it enters a cutting, where the direct path gives way to echoes.
version: 1
seed: 4
streams:
  - id: train
    cell_id: 302
    modulation: 16qam
    segments:
      - {frames: 5000, channel: HST, speed_kmh: 350, snr_db: 25, cfo_hz: 0}
      - {frames: 3000, channel: ETU, speed_kmh: 350, snr_db: 25, cfo_hz: 0}
