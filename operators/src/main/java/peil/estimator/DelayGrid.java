package peil.estimator;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.PilotPattern;

/**
 * The delays on which {@code peil-wiener} describes a channel: −0.6 to 5.6 µs and two resolution
 * cells more at each end, a quarter to a half finer than the bandwidth resolves. Immutable.
 *
 * <p>A row's pilots lie symmetrically about their own centre. Measured from there, every row of
 * every cell has the same frequencies, and their Gram matrix is real. The centre leaves a twist.
 */
public final class DelayGrid {
  private static final double SPAN_SECONDS = 6.2e-6;
  private static final double MIDDLE_SECONDS = 2.5e-6;
  private static final Map<Bandwidth, DelayGrid> GRIDS = new ConcurrentHashMap<>();

  private final PilotPattern unshifted;
  private final int size;
  private final double stepSeconds;
  private final ComplexVector analysis;
  private final float[] gram;
  private final ComplexVector upperHalf;
  private final List<ComplexVector> twists;

  public static DelayGrid of(Bandwidth bandwidth) {
    return GRIDS.computeIfAbsent(bandwidth, DelayGrid::new);
  }

  private DelayGrid(Bandwidth bandwidth) {
    unshifted = new PilotPattern(bandwidth, 0);
    size = (bandwidth.prb() * 142 / 100 + 17) / 16 * 16;
    stepSeconds =
        (SPAN_SECONDS + 4 / (bandwidth.subcarriers() * Bandwidth.SUBCARRIER_SPACING_HZ)) / size;
    int pilots = unshifted.perRow();
    analysis = Matrices.phasors(pilots, size, (m, d) -> 2 * Math.PI * pilotHz(m) * seconds(d));
    analysis.scale(1f / pilots);
    double[] byLag =
        IntStream.range(0, size)
            .mapToDouble(
                lag ->
                    IntStream.range(0, pilots)
                        .mapToDouble(m -> Math.cos(2 * Math.PI * pilotHz(m) * lag * stepSeconds))
                        .average()
                        .orElseThrow())
            .toArray();
    gram = Matrices.of(size, size, (i, j) -> byLag[Math.abs(i - j)]);
    int half = bandwidth.subcarriers() / 2;
    upperHalf = Matrices.phasors(size, half, (d, k) -> radians(d, half + k));
    twists =
        IntStream.range(0, PilotPattern.SPACING)
            .mapToObj(shift -> new PilotPattern(bandwidth, shift))
            .map(
                pattern ->
                    Matrices.phasors(
                        PilotPattern.ROWS,
                        size,
                        (row, d) ->
                            -2
                                * Math.PI
                                * (bandwidth.frequencyHz(pattern.subcarrier(row, 0)) - pilotHz(0))
                                * seconds(d)))
            .toList();
  }

  /** From the centre of the pilot's row. */
  private double pilotHz(int m) {
    return unshifted.bandwidth().frequencyHz(unshifted.subcarrier(0, m))
        + 2.5 * Bandwidth.SUBCARRIER_SPACING_HZ;
  }

  public int size() {
    return size;
  }

  public double seconds(int delay) {
    return MIDDLE_SECONDS + (delay - (size - 1) / 2.0) * stepSeconds;
  }

  /** The phase that a delay gives a subcarrier. */
  public double radians(int delay, int subcarrier) {
    return -2 * Math.PI * unshifted.bandwidth().frequencyHz(subcarrier) * seconds(delay);
  }

  /** [pilot, delay]: from a row of pilots to their mean at each delay, before the twist. */
  ComplexVector analysis() {
    return analysis;
  }

  /** [delay, delay]: how the delays leak into one another at the pilots. */
  public float[] gram() {
    return gram;
  }

  /** [pilot row, delay]: the phase that a delay gives the centre of a row. */
  public ComplexVector twist(PilotPattern pattern) {
    return twists.get(pattern.shift());
  }

  /** [delay, subcarrier above DC]: the response of each delay. Below DC it is the conjugate. */
  public ComplexVector upperHalf() {
    return upperHalf;
  }
}
