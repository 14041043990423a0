package peil.signalling;

import java.util.stream.IntStream;

/** The convolutional code of TS 36.212 5.1.3.1, at rate 1/3, on 40 bits. */
final class TailBitingCode {
  static final int BITS = 40;
  static final int STREAMS = 3;
  private static final int[] GENERATORS = {0b1011011, 0b1111001, 0b1110101};
  private static final int STATES = 64;

  /** The decoder goes round three times and keeps the middle, so it needs no starting state. */
  private static final int TURNS = 3;

  /** By register, the bits of the three streams, the first lowest. */
  private static final int[] OUTPUTS =
      IntStream.range(0, 2 * STATES)
          .map(
              register -> output(register, 0) | output(register, 1) << 1 | output(register, 2) << 2)
          .toArray();

  private TailBitingCode() {}

  /** The bit of a stream for a register that has the newest of seven bits at the top. */
  private static int output(int register, int stream) {
    return Integer.bitCount(register & GENERATORS[stream]) & 1;
  }

  /** From bits with the first at the top, to the three streams one after another. */
  static int[] encode(long bits) {
    int[] coded = new int[STREAMS * BITS];
    int register = 0;
    for (int i = -6; i < BITS; i++) {
      register = (register >> 1) | ((int) ((bits >> (BITS - 1 - Math.floorMod(i, BITS))) & 1) << 6);
      for (int stream = 0; i >= 0 && stream < STREAMS; stream++) {
        coded[stream * BITS + i] = output(register, stream);
      }
    }
    return coded;
  }

  /** Viterbi's algorithm, on values that are positive for a 0. */
  static long decode(double[] soft) {
    double[] metrics = new double[STATES];
    long[] choices = new long[TURNS * BITS];
    for (int step = 0; step < choices.length; step++) {
      double[] next = new double[STATES];
      double[] branches = branches(soft, step % BITS);
      for (int state = 0; state < STATES; state++) {
        double viaZero = metrics[(state << 1) % STATES] + branches[OUTPUTS[state << 1]];
        double viaOne = metrics[(state << 1) % STATES + 1] + branches[OUTPUTS[(state << 1) + 1]];
        next[state] = Math.max(viaZero, viaOne);
        choices[step] |= viaOne > viaZero ? 1L << state : 0;
      }
      metrics = next;
    }
    int state = 0;
    for (int other = 1; other < STATES; other++) {
      state = metrics[other] > metrics[state] ? other : state;
    }
    long bits = 0;
    for (int step = choices.length - 1; step >= BITS; step--) {
      bits |= step < 2 * BITS ? (long) (state >> 5) << (2 * BITS - 1 - step) : 0;
      state = ((state << 1) | (int) ((choices[step] >>> state) & 1)) % STATES;
    }
    return bits;
  }

  /** How well each value of {@link #OUTPUTS} fits one step. */
  private static double[] branches(double[] soft, int bit) {
    double[] metrics = new double[1 << STREAMS];
    for (int outputs = 0; outputs < metrics.length; outputs++) {
      for (int stream = 0; stream < STREAMS; stream++) {
        metrics[outputs] += (1 - 2 * (outputs >> stream & 1)) * soft[stream * BITS + bit];
      }
    }
    return metrics;
  }
}
