package peil.message;

/**
 * A look at one frame, for plots: a {@code snapshot} record on the plots topic.
 *
 * @param constellation some equalised symbols, I then Q, in thousandths
 * @param channelDb |Ĥ|² in whole dB against the pilots' mean: 14 symbols, each by frequency
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Snapshot(
    String stream, long index, int prb, int[] constellation, int[][] channelDb, String job) {
  public static final String TYPE = "snapshot";
}
