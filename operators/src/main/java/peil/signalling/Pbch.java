package peil.signalling;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import peil.ofdm.Bandwidth;
import peil.ofdm.GoldSequence;
import peil.ofdm.Layout;
import peil.ofdm.Link;

/** The broadcast channel (TS 36.212 5.3.1, TS 36.211 6.6), one radio frame's quarter at a time. */
public final class Pbch {
  public static final int SYMBOLS = 240;
  private static final int BITS = 2 * SYMBOLS;
  private static final int QUARTERS = 4;
  private static final List<Bandwidth> BANDWIDTHS = List.of(Bandwidth.values());
  private static final Map<Integer, Integer> MASKS = Map.of(1, 0, 2, 0xffff, 4, 0x5555);

  /** For each bit of the circular buffer, its place among the three coded streams. */
  private static final int[] INTERLEAVED = interleaved();

  private Pbch() {}

  /**
   * A MIB whose CRC holds.
   *
   * @param agreement the correlation of its coded bits with what was received, from 0 to 1
   */
  public record Decoding(Mib mib, double agreement) {}

  /**
   * Two rows of 32, filled from the back, and read by columns in the order of TS 36.212 5.1.4.2.
   */
  private static int[] interleaved() {
    int[] oneStream =
        IntStream.range(0, 64)
            .map(
                i ->
                    32 * (i % 2)
                        + ((Integer.reverse(i / 2) >>> 27) ^ 1)
                        - (64 - TailBitingCode.BITS))
            .filter(bit -> bit >= 0)
            .toArray();
    return IntStream.range(0, TailBitingCode.STREAMS)
        .flatMap(stream -> Arrays.stream(oneStream).map(bit -> stream * TailBitingCode.BITS + bit))
        .toArray();
  }

  private static int crc(int payload) {
    int register = 0;
    for (int bit = 23; bit >= 0; bit--) {
      register =
          ((register << 1) & 0xffff) ^ ((((register >> 15) ^ (payload >> bit)) & 1) * 0x1021);
    }
    return register;
  }

  private static int[] scrambling(int cellId, int quarter) {
    GoldSequence sequence = new GoldSequence(cellId);
    return IntStream.generate(sequence::next)
        .limit((quarter + 1L) * BITS)
        .skip((long) quarter * BITS)
        .toArray();
  }

  /** The QPSK symbols that a cell sends in the MIB's radio frame. */
  public static byte[] encode(Mib mib, int cellId) {
    int payload =
        (BANDWIDTHS.indexOf(mib.bandwidth()) << 21)
            | (2 << 18)
            | ((mib.frameNumber() / QUARTERS) << 10);
    int[] coded =
        TailBitingCode.encode(
            ((long) payload << 16)
                | (crc(payload) ^ Objects.requireNonNull(MASKS.get(mib.ports()))));
    int[] scrambling = scrambling(cellId, mib.frameNumber() % QUARTERS);
    byte[] symbols = new byte[SYMBOLS];
    for (int i = 0; i < BITS; i++) {
      symbols[i / 2] =
          (byte) ((symbols[i / 2] << 1) | (coded[INTERLEAVED[i % coded.length]] ^ scrambling[i]));
    }
    return symbols;
  }

  /**
   * Decodes one radio frame's PBCH alone.
   *
   * @param llrs of a whole subframe 0 of this link; the first two of each element are used
   */
  public static Optional<Decoding> decode(float[] llrs, Link link) {
    int[] offsets = Layout.of(link).broadcast();
    double[] received =
        IntStream.range(0, BITS)
            .mapToDouble(i -> llrs[offsets[i / 2] * link.modulation().bitsPerSymbol() + i % 2])
            .toArray();
    return IntStream.range(0, QUARTERS)
        .mapToObj(quarter -> decode(received, link.cellId(), quarter))
        .flatMap(Optional::stream)
        .max(Comparator.comparingDouble(Decoding::agreement));
  }

  private static Optional<Decoding> decode(double[] received, int cellId, int quarter) {
    int[] scrambling = scrambling(cellId, quarter);
    double[] soft = new double[INTERLEAVED.length];
    for (int i = 0; i < BITS; i++) {
      soft[INTERLEAVED[i % soft.length]] += (1 - 2 * scrambling[i]) * received[i];
    }
    long bits = TailBitingCode.decode(soft);
    int payload = (int) (bits >> 16);
    int mask = crc(payload) ^ (int) (bits & 0xffff);
    int[] coded = TailBitingCode.encode(bits);
    double agreement =
        IntStream.range(0, coded.length).mapToDouble(i -> (1 - 2 * coded[i]) * soft[i]).sum()
            / Math.sqrt(BITS * StatUtils.sumSq(received));
    // Silence decodes to all zeros, whose CRC holds too.
    if (!(agreement > 0) || payload >> 21 >= BANDWIDTHS.size()) {
      return Optional.empty();
    }
    return MASKS.entrySet().stream()
        .filter(entry -> entry.getValue() == mask)
        .findAny()
        .map(
            entry ->
                new Decoding(
                    new Mib(
                        BANDWIDTHS.get(payload >> 21),
                        entry.getKey(),
                        QUARTERS * ((payload >> 10) & 0xff) + quarter),
                    agreement));
  }
}
