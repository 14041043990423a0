package peil.signalling;

import peil.ofdm.Bandwidth;

/**
 * What a cell's master information block and its CRC say.
 *
 * @param ports 1, 2 or 4
 * @param frameNumber of the radio frame that carried it, 0 to 1023
 */
public record Mib(Bandwidth bandwidth, int ports, int frameNumber) {
  public static final int FRAME_NUMBERS = 1024;

  /** What the same cell says so many radio frames later, or earlier. */
  public Mib after(long radioFrames) {
    return new Mib(bandwidth, ports, Math.floorMod(frameNumber + radioFrames, FRAME_NUMBERS));
  }
}
