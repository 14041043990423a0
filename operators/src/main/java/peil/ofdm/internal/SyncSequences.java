package peil.ofdm.internal;

import java.util.Arrays;
import peil.ofdm.ComplexVector;

/** The sequences of the sync signals (TS 36.211 6.11), on the 62 subcarriers around DC. */
public final class SyncSequences {
  public static final int LENGTH = 62;
  public static final int SECTORS = 3;
  private static final int PERIOD = 31;
  private static final int[] ROOTS = {25, 29, 34};
  private static final int[] S = sequence(0, 2);
  private static final int[] C = sequence(0, 3);
  private static final int[] Z = sequence(0, 1, 2, 4);

  private SyncSequences() {}

  /** The ±1 of the m-sequence in which x(i + 5) is the sum of x(i + tap). */
  private static int[] sequence(int... taps) {
    int[] x = new int[PERIOD];
    x[4] = 1;
    for (int i = 0; i + 5 < PERIOD; i++) {
      for (int tap : taps) {
        x[i + 5] ^= x[i + tap];
      }
    }
    return Arrays.stream(x).map(bit -> 1 - 2 * bit).toArray();
  }

  /** The Zadoff-Chu sequence of a sector, which is the cell id modulo 3. */
  public static ComplexVector primary(int sector) {
    ComplexVector values = new ComplexVector(LENGTH);
    for (int i = 0; i < LENGTH; i++) {
      int n = i < PERIOD ? i : i + 1;
      values.setPolar(i, 1, -Math.PI * ROOTS[sector] * n * (n + 1) / 63);
    }
    return values;
  }

  /** The ±1 of a cell in subframe 0, or with {@code late} in subframe 5. */
  public static ComplexVector secondary(int cellId, boolean late) {
    int group = cellId / SECTORS;
    int sector = cellId % SECTORS;
    int rough = group / 30;
    int q = (group + rough * (rough + 1) / 2) / 30;
    int m = group + q * (q + 1) / 2;
    int m0 = m % PERIOD;
    int m1 = (m0 + m / PERIOD + 1) % PERIOD;
    int even = late ? m1 : m0;
    int odd = late ? m0 : m1;
    ComplexVector signal = new ComplexVector(LENGTH);
    float[] values = signal.re();
    for (int n = 0; n < PERIOD; n++) {
      values[2 * n] = (float) (S[(n + even) % PERIOD] * C[(n + sector) % PERIOD]);
      values[2 * n + 1] =
          (float)
              (S[(n + odd) % PERIOD] * C[(n + sector + 3) % PERIOD] * Z[(n + even % 8) % PERIOD]);
    }
    return signal;
  }
}
