package peil.signalling;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import peil.ofdm.Bandwidth;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.GoldSequence;
import peil.ofdm.Layout;
import peil.ofdm.Link;

/**
 * The broadcast channel (TS 36.212 5.3.1, TS 36.211 6.6). Four radio frames carry one code word,
 * and each can be decoded alone.
 */
public final class Pbch {
  /** In one radio frame, with the normal prefix. */
  public static final int SYMBOLS = 240;

  /** The radio frames of one code word. */
  public static final int QUARTERS = 4;

  private static final int EXTENDED_SYMBOLS = 216;

  /** The best of all code words fits noise by about seven standard deviations. */
  private static final double SIGNIFICANT = 8.5;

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

  /** For all four quarters. */
  private static int[] scrambling(int cellId, int quarterBits) {
    GoldSequence sequence = new GoldSequence(cellId);
    int[] bits = new int[QUARTERS * quarterBits];
    Arrays.setAll(bits, unused -> sequence.next());
    return bits;
  }

  /** The QPSK symbols that a cell with the normal prefix sends in the MIB's radio frame. */
  public static byte[] encode(Mib mib, int cellId) {
    return encode(mib, cellId, CyclicPrefix.NORMAL);
  }

  public static byte[] encode(Mib mib, int cellId, CyclicPrefix prefix) {
    int payload =
        (BANDWIDTHS.indexOf(mib.bandwidth()) << 21)
            | (2 << 18)
            | ((mib.frameNumber() / QUARTERS) << 10);
    int[] coded =
        TailBitingCode.encode(
            ((long) payload << 16)
                | (crc(payload) ^ Objects.requireNonNull(MASKS.get(mib.ports()))));
    byte[] symbols = new byte[prefix == CyclicPrefix.NORMAL ? SYMBOLS : EXTENDED_SYMBOLS];
    int bits = 2 * symbols.length;
    int[] scrambling = scrambling(cellId, bits);
    for (int i = 0, at = mib.frameNumber() % QUARTERS * bits; i < bits; i++, at++) {
      symbols[i / 2] =
          (byte) ((symbols[i / 2] << 1) | (coded[INTERLEAVED[at % coded.length]] ^ scrambling[at]));
    }
    return symbols;
  }

  /**
   * Decodes one radio frame's PBCH alone.
   *
   * @param llrs of a whole subframe 0 of this link; the first two of each element are used
   */
  public static Optional<Decoding> decode(float[] llrs, Link link) {
    List<float[]> alone = List.of(softBits(llrs, link));
    int[] scrambling = scrambling(link.cellId(), alone.get(0).length);
    return IntStream.range(0, QUARTERS)
        .mapToObj(quarter -> decode(alone, scrambling, quarter))
        .flatMap(Optional::stream)
        .max(Comparator.comparingDouble(Decoding::agreement));
  }

  /** The PBCH's part of the ratios of a whole subframe 0. */
  public static float[] softBits(float[] llrs, Link link) {
    int[] offsets = Layout.of(link).broadcast();
    float[] bits = new float[2 * offsets.length];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = llrs[offsets[i / 2] * link.modulation().bitsPerSymbol() + i % 2];
    }
    return bits;
  }

  /**
   * Decodes successive radio frames, and combines those that may share a code word. Since many ways
   * are tried, a code word must also fit better than noise could.
   *
   * @param frames the {@link #softBits} of each
   * @return the MIB as the first of them has it
   */
  public static Optional<Decoding> combine(List<float[]> frames, int cellId) {
    int[] scrambling = scrambling(cellId, frames.get(0).length);
    Decoding best = null;
    double most = SIGNIFICANT;
    for (int first = 0; first < frames.size(); first++) {
      // A code word begins with a quarter 0, unless the frames begin within it.
      for (int quarter = 0; quarter < (first == 0 ? QUARTERS : 1); quarter++) {
        List<float[]> word =
            frames.subList(first, Math.min(frames.size(), first + QUARTERS - quarter));
        Decoding found = decode(word, scrambling, quarter).orElse(null);
        double deviations =
            found == null
                ? 0
                : found.agreement * Math.sqrt((double) word.size() * word.get(0).length);
        if (found != null && deviations > most) {
          most = deviations;
          best = new Decoding(found.mib.after(-first), found.agreement);
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Frames of one code word, from this quarter on. */
  private static Optional<Decoding> decode(List<float[]> frames, int[] scrambling, int quarter) {
    double[] soft = new double[INTERLEAVED.length];
    double energy = 0;
    int at = quarter * frames.get(0).length;
    for (float[] frame : frames) {
      for (float value : frame) {
        soft[INTERLEAVED[at % soft.length]] += (1 - 2 * scrambling[at++]) * value;
        energy += (double) value * value;
      }
    }
    long bits = TailBitingCode.decode(soft);
    int payload = (int) (bits >> 16);
    int mask = crc(payload) ^ (int) (bits & 0xffff);
    int[] coded = TailBitingCode.encode(bits);
    double agreement =
        IntStream.range(0, coded.length).mapToDouble(i -> (1 - 2 * coded[i]) * soft[i]).sum()
            / Math.sqrt(energy * frames.size() * frames.get(0).length);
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
