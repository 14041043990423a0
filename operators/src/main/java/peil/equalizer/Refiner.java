package peil.equalizer;

import java.util.Arrays;
import peil.frontend.Observation;
import peil.frontend.PilotNoise;
import peil.linear.Kernels;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;
import peil.ofdm.PilotPattern;
import peil.ofdm.PilotSequence;

/**
 * Decision feedback, with no weights. Within a symbol the channel is H + S·u, for u from −½ to ½,
 * so that
 *
 * <pre>Y = H·X + C(S·X) + noise,  C(V)[k] = Σ V[k+q] / (j2πq) over q ≠ 0</pre>
 *
 * Each round takes soft decisions X̄ for X, which makes every element a pilot; subtracts the ICI,
 * C(S·X̄); estimates H and S again; and equalises what is left. Not thread-safe.
 */
public final class Refiner {
  public static final int MAX_ROUNDS = 16;

  private static final int SYMBOLS = Bandwidth.SYMBOLS;
  private static final float[] ICI_TAPS =
      Matrices.of(1, FftOrderGrid.GAP, (unused, q) -> 1 / (2 * Math.PI * (q + 1)));
  private static final float FLOOR = OneTapEqualizer.FLOOR;

  /** Hard decisions hide some of the noise. */
  private static final float HIDDEN_NOISE = 1.2f;

  /** Soft decisions pull the channel only part of the way, so the step goes further. */
  private static final float STEP = 1.35f;

  /** What a symbol's noise has beyond the others' is channel error, which does not average out. */
  private static final float CHANNEL_ERROR_WEIGHT = 4;

  /** Neighbours in a fade are all in doubt, so the energy that leaked to them counts half. */
  private static final float LEAKED_WEIGHT = 0.5f;

  /** How much of the ICI of a symbol in doubt counts as noise. */
  private static final float DOUBTFUL_ICI = 1.1f;

  /** Nothing is left to gain below this variance of the decisions, or this fall in the noise. */
  private static final float LEAST_DOUBT = 1e-8f;

  private static final float LEAST_PROGRESS = 0.005f;

  /** A channel that the subspace fits this much worse than the estimate does lies outside it. */
  private static final float MISFIT = 1.12f;

  /** With this share of the pilots' power in noise, or in a late path, decisions tell nothing. */
  private static final float HOPELESS = 0.6f;

  private final Kernels kernels = Kernels.best();
  private final FftOrderGrid sheet;
  private final ChannelSubspace subspace;
  private final SoftSlicer slicer;
  private final Grid sentPilots;
  private final float[] mask;
  private final ComplexVector received;
  private final ComplexVector estimate;
  private final ComplexVector channel;
  private final ComplexVector slope;
  private final ComplexVector soft;
  private final ComplexVector clean;
  private final ComplexVector residual;
  private final ComplexVector spare;
  private final ComplexVector equalized;
  private final float[] gains;
  private final float[] variances;

  /** The gains, less what doubt about the neighbours' ICI takes from them. */
  private final float[] trust;

  private final float[] leaking;

  /** By symbol: all that disturbs a decision, and the part of it that is doubt about the others. */
  private final float[] noise = new float[SYMBOLS];

  private final float[] doubt = new float[SYMBOLS];
  private final float[] errors = new float[SYMBOLS];
  private float overfit;

  public Refiner(Bandwidth bandwidth) {
    sheet = new FftOrderGrid(bandwidth);
    subspace = new ChannelSubspace(sheet);
    slicer = new SoftSlicer(sheet);
    sentPilots = new PilotPattern(bandwidth, 0).newGrid();
    mask = sheet.mask();
    received = new ComplexVector(sheet.length());
    estimate = received.copy();
    channel = received.copy();
    slope = received.copy();
    soft = received.copy();
    clean = received.copy();
    residual = received.copy();
    spare = received.copy();
    equalized = received.copy();
    gains = new float[sheet.length()];
    variances = new float[sheet.length()];
    trust = new float[sheet.length()];
    leaking = new float[sheet.length()];
  }

  /**
   * Improves on the division of a frame by a channel estimate.
   *
   * @param result holds that division, and keeps it if nothing is gained
   * @return how many rounds were of use
   */
  public int refine(Observation observed, Grid firstEstimate, int rounds, Equalized result) {
    float pilotNoise = (float) PilotNoise.power(observed.pilots()) + FLOOR;
    if (pilotNoise > HOPELESS) {
      return 0;
    }
    Link link = observed.link();
    PilotSequence.fill(link, sentPilots);
    sheet.load(observed.received(), received);
    sheet.load(firstEstimate, estimate);
    sheet.load(firstEstimate, channel);
    sheet.load(result.values(), equalized);
    channel.powers(FLOOR, gains);
    channel.powers(FLOOR, trust);
    double slopePower = subspace.slope(channel, slope);
    float last = firstNoise(link, result, pilotNoise);
    int round = 0;
    while (round < rounds && soften(link)) {
      cancelIci();
      float before = measure();
      float absorbed = reestimate(slopePower, before);
      float after = measure();
      if (!(after < MISFIT * before)) {
        break;
      }
      equalize(absorbed);
      if (round++ > 0 && after > (1 - LEAST_PROGRESS) * last) {
        break;
      }
      last = after;
    }
    if (round > 0) {
      sheet.store(equalized, trust, result);
      result.understatesNoiseBy(overfit);
    }
    return round;
  }

  private float firstNoise(Link link, Equalized first, float least) {
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      noise[symbol] = Math.max(least, HIDDEN_NOISE * first.residual(link, symbol));
    }
    return mean(noise);
  }

  /** Takes the soft decisions, and returns whether any is in doubt. */
  private boolean soften(Link link) {
    slicer.slice(link.modulation(), equalized, trust, noise, soft, variances);
    soft.scale(mask);
    PilotPattern pattern = link.pilots();
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      ComplexVector sent = sentPilots.row(row);
      for (int m = 0, k = pattern.subcarrier(row, 0);
          m < sent.length();
          m++, k += PilotPattern.SPACING) {
        int at = PilotPattern.symbol(row) * sheet.stride + sheet.column(k);
        soft.set(at, sent.re()[m], sent.im()[m]);
        variances[at] = 0;
      }
    }
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      doubt[symbol] = sheet.mean(gains, variances, symbol);
    }
    return mean(doubt) > LEAST_DOUBT;
  }

  private void cancelIci() {
    residual.setProduct(slope, soft);
    leak(residual, spare);
    received.copyTo(0, clean, 0, received.length());
    clean.addScaled(spare, 0, 1);
    clean.scale(mask);
  }

  /** j·C(values). */
  private void leak(ComplexVector values, ComplexVector result) {
    kernels.oddFilter(values.re(), ICI_TAPS, result.re());
    kernels.oddFilter(values.im(), ICI_TAPS, result.im());
  }

  /** Finds what the channel and the decisions leave unexplained, and returns its mean power. */
  private float measure() {
    residual.setProduct(channel, soft);
    residual.setSum(clean, -1, residual);
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      noise[symbol] = sheet.power(residual, symbol) + doubt[symbol] + FLOOR;
    }
    return mean(noise);
  }

  /**
   * One step of expectation maximisation, then the projection. Returns the share of the noise that
   * the channel took up.
   */
  private float reestimate(double slopePower, float meanNoise) {
    spare.setProductWithConjugate(residual, soft);
    residual.setScaled(channel, variances);
    spare.addScaled(residual, -1);
    spare.setSum(channel, STEP, spare);

    System.arraycopy(noise, 0, errors, 0, SYMBOLS);
    Arrays.sort(errors);
    float usual = errors[SYMBOLS / 3];
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      errors[symbol] = usual + CHANNEL_ERROR_WEIGHT * Math.max(0, noise[symbol] - usual);
    }
    float passed = subspace.project(spare, errors, slopePower, channel, slope);

    // James and Stein: leave the first estimate only as far as the change exceeds its own noise.
    spare.setSum(channel, -1, estimate);
    float change = kernels.dot(spare, spare) / (SYMBOLS * sheet.bandwidth.subcarriers());
    float weight = Math.max(0, 1 - meanNoise * passed / (change + FLOOR));
    channel.setSum(estimate, weight, spare);
    return weight * passed;
  }

  /** A matched filter: each symbol also takes back the energy that it leaked to its neighbours. */
  private void equalize(float absorbed) {
    leak(residual, spare);
    clean.setProductWithConjugate(spare, slope);
    equalized.setProductWithConjugate(residual, channel);
    equalized.addScaled(clean, 0, -LEAKED_WEIGHT);
    channel.powers(FLOOR, gains);
    slope.powers(0, leaking);
    for (int i = 0; i < gains.length; i++) {
      gains[i] += LEAKED_WEIGHT / 12 * leaking[i];
      leaking[i] *= variances[i];
    }
    equalized.divide(gains);
    equalized.addScaled(soft, 1);
    discount();
    // A channel fitted to this very frame makes its symbols look cleaner than they are.
    overfit = 1 + 2 * STEP * absorbed;
  }

  /** The ICI of a neighbour in doubt cannot be cancelled. The nearest two stand for all. */
  private void discount() {
    System.arraycopy(leaking, 0, trust, 1, trust.length - 1);
    System.arraycopy(leaking, 1, leaking, 0, trust.length - 1);
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      float factor = DOUBTFUL_ICI / 24 / noise[symbol];
      for (int i = symbol * sheet.stride, end = i + sheet.stride; i < end; i++) {
        trust[i] = gains[i] / (1 + factor * (trust[i] + leaking[i]));
      }
    }
  }

  private static float mean(float[] bySymbol) {
    float sum = 0;
    for (float value : bySymbol) {
      sum += value;
    }
    return sum / SYMBOLS;
  }
}
