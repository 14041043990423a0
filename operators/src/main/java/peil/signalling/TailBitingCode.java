package peil.signalling;

/** The convolutional code of TS 36.212 5.1.3.1, at rate 1/3, on 40 bits. */
final class TailBitingCode {
  static final int BITS = 40;
  static final int STREAMS = 3;
  private static final int[] GENERATORS = {0b1011011, 0b1111001, 0b1110101};
  private static final int STATES = 64;

  /** The decoder goes round three times and keeps the middle, so it needs no starting state. */
  private static final int TURNS = 3;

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
      for (int state = 0; state < STATES; state++) {
        double viaZero = branch(metrics, soft, step % BITS, state << 1);
        double viaOne = branch(metrics, soft, step % BITS, (state << 1) | 1);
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

  private static double branch(double[] metrics, double[] soft, int bit, int register) {
    double metric = metrics[register % STATES];
    for (int stream = 0; stream < STREAMS; stream++) {
      metric += (1 - 2 * output(register, stream)) * soft[stream * BITS + bit];
    }
    return metric;
  }
}
