package peil.equalizer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import peil.equalizer.internal.Cancellation;
import peil.equalizer.internal.FftOrderGrid;
import peil.frontend.Observation;
import peil.frontend.PilotNoise;
import peil.linear.Kernels;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Numerology;
import peil.ofdm.internal.Element;
import peil.ofdm.internal.ElementLayout;
import peil.ofdm.internal.ElementMap;

/**
 * Decision feedback, with no weights. Within a symbol the channel is H + S·u, for u from −½ to ½,
 * so that
 *
 * <pre>Y = Σ over the ports of H·X + C(S·X), plus noise,  C(V)[k] = Σ V[k+q] / (j2πq) over q ≠ 0
 * </pre>
 *
 * Each round takes soft decisions X̄ for X, as far as the element map says what an element carries,
 * which makes it a pilot; subtracts the ICI, C(S·X̄); estimates H and S again; and equalises what
 * is left. Not thread-safe.
 */
public final class Refiner {
  public static final int MAX_ROUNDS = 16;

  /** By reach. Of the ICI, about 0.6 / reach lies beyond. */
  private static final float[][] ICI_TAPS =
      IntStream.rangeClosed(0, FftOrderGrid.GAP)
          .mapToObj(reach -> Matrices.of(1, reach, (unused, q) -> 1 / (2 * Math.PI * (q + 1))))
          .toArray(float[][]::new);

  /**
   * Under a site profile, whose cancellers need the time: what may be left undone, against the
   * noise.
   */
  private static final float NEGLIGIBLE = 0.02f;

  private static final int LEAST_REACH = 4;

  private static final float FLOOR = OneTapEqualizer.FLOOR;

  /** Hard decisions hide some of the noise. */
  private static final float HIDDEN_NOISE = 1.2f;

  /** Soft decisions pull the channel only part of the way, so the step goes further. */
  private static final float STEP = 1.35f;

  /** What a symbol's noise has beyond the others' is channel error, which does not average out. */
  private static final float CHANNEL_ERROR_WEIGHT = 4;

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
  private final FftOrderGrid grid;
  private final ChannelSubspace subspace;
  private final SoftSlicer slicer;
  private final FftOrderMap elements;

  private final ComplexVector unchanged;
  private ComplexVector received;
  private final ComplexVector clean;
  private final ComplexVector residual;
  private final ComplexVector spare;
  private final ComplexVector product;
  private final List<PortState> allPorts = new ArrayList<>();

  /** Those of the frame in hand. The first also holds the symbols, before and after precoding. */
  private List<PortState> ports = List.of();

  private List<ComplexVector> sent = List.of();

  /** What the blocks of unknown load are decided from, between two rounds. */
  private final Equalized interim;

  /** The gains, less what doubt about the neighbours' ICI takes from them. */
  private final float[] trust;

  private final float[] leaking;

  /** By symbol: all that disturbs a decision, and the part of it that is doubt about the others. */
  private final float[] noise;

  private final float[] doubt;
  private final float[] errors;
  private float overfit;

  /** Of the frame in hand. */
  private @Nullable Cancellation site;

  public Refiner(Bandwidth bandwidth) {
    this(Numerology.of(bandwidth));
  }

  public Refiner(Numerology numerology) {
    grid = new FftOrderGrid(numerology);
    noise = new float[grid.symbols];
    doubt = noise.clone();
    errors = noise.clone();
    subspace = new ChannelSubspace(grid);
    slicer = new SoftSlicer(grid);
    elements = new FftOrderMap(grid);
    interim = new Equalized(numerology);

    unchanged = new ComplexVector(grid.length());
    received = unchanged;
    clean = received.copy();
    residual = received.copy();
    spare = received.copy();
    product = received.copy();
    trust = new float[grid.length()];
    leaking = new float[grid.length()];
  }

  /** As below, for a frame from one port. Another is left as it is. */
  public int refine(Observation observed, Grid firstEstimate, int rounds, Equalized result) {
    return observed.link().ports() == 1
        ? refine(observed, List.of(firstEstimate), rounds, result)
        : 0;
  }

  /**
   * Improves on the equalisation of a frame with an estimate of each port's channel.
   *
   * @param result holds that equalisation, and keeps it if nothing is gained
   * @return how many rounds were of use
   */
  public int refine(Observation observed, List<Grid> firstEstimates, int rounds, Equalized result) {
    return refine(observed, firstEstimates, rounds, result, null);
  }

  /** For peil's own stages: the same, while a site's faults are cancelled. */
  public int refine(
      Observation observed,
      List<Grid> firstEstimates,
      int rounds,
      Equalized result,
      @Nullable Cancellation faults) {
    if (firstEstimates.size() != observed.link().ports()) {
      throw new IllegalArgumentException("refinement needs one channel estimate for each port");
    }
    site = faults;
    Consumer<Cancellation.Feedback> observer = faults == null ? null : faults.observer();
    float pilotNoise = (float) PilotNoise.power(observed.pilots()) + FLOOR;
    boolean useful =
        pilotNoise <= HOPELESS && result.elements(observed).any(Element.Data.class::isInstance);
    if (!useful && observer == null) {
      return 0;
    }
    ElementMap map = result.elements(observed);
    load(observed, firstEstimates, result);
    elements.loadKnown(ElementMap.of(observed.link()));
    elements.loadSpans(map);
    firstNoise(map, result, pilotNoise);
    int used = useful ? iterate(observed, map, rounds, result) : 0;
    if (observer != null) {
      soften(map.layout());
      cancelIci();
      measure();
      observer.accept(feedback());
    }
    return used;
  }

  private int iterate(Observation observed, ElementMap first, int rounds, Equalized result) {
    ElementMap stated = ElementMap.of(observed.link());
    ElementMap map = first;
    boolean unknownLoad = stated.any(Element.UNKNOWN::equals);
    PortState symbols = ports.get(0);
    float last = mean(noise);
    int round = 0;
    // A survey compares likelihoods, which go on rising after the last decision is sure.
    boolean surveyed = site != null && site.observer() != null;
    while (round < rounds && (soften(map.layout()) || surveyed)) {
      cancelIci();
      float before = site == null ? measure() : cancel(site);
      float absorbed = reestimate(before);
      float after = measure();
      if (!(after < MISFIT * before)) {
        break;
      }
      equalize(map.layout(), absorbed);
      if (unknownLoad) {
        grid.store(symbols.equalized, trust, interim);
        map = interim.classify(stated, () -> after);
        elements.loadSpans(map);
      }
      if (round++ > 0 && after > (1 - LEAST_PROGRESS) * last) {
        break;
      }
      last = after;
    }
    if (round > 0) {
      grid.store(symbols.equalized, trust, result);
      result.refined(map, overfit);
    }
    return round;
  }

  /** Has the faults estimated again, and returns the noise that they leave. */
  private float cancel(Cancellation faults) {
    measure();
    clean.addScaled(residual, -1);
    faults.update(feedback());
    clean.addScaled(residual, 1);
    return measureResidual();
  }

  private Cancellation.Feedback feedback() {
    Arrays.fill(leaking, 0);
    ports.forEach(port -> port.addDoubt(spare.re(), leaking));
    return new Cancellation.Feedback(
        sent, ports.stream().map(port -> port.channel).toList(), residual, leaking, noise);
  }

  private float @Nullable [] weights() {
    return site == null ? null : site.weights();
  }

  private void load(Observation observed, List<Grid> firstEstimates, Equalized first) {
    while (allPorts.size() < firstEstimates.size()) {
      allPorts.add(new PortState(grid.length()));
    }
    ports = List.copyOf(allPorts.subList(0, firstEstimates.size()));
    sent = ports.stream().map(port -> port.sent).toList();
    if (site == null) {
      grid.load(observed.received(), unchanged);
    }
    received = site == null ? unchanged : site.received();
    for (int i = 0; i < ports.size(); i++) {
      PortState port = ports.get(i);
      grid.load(firstEstimates.get(i), port.estimate);
      port.estimate.copyTo(0, port.channel, 0, grid.length());
      port.slopePower = subspace.slope(port.channel, port.slope);
    }
    // The slicer writes all of port 0; the others hold only what this frame puts there.
    for (PortState port : ports.subList(1, ports.size())) {
      port.sent.clear();
      Arrays.fill(port.variances, 0);
    }
    grid.load(first, ports.get(0).equalized, ports.get(0).gains);
    System.arraycopy(ports.get(0).gains, 0, trust, 0, trust.length);
  }

  private void firstNoise(ElementMap map, Equalized first, float least) {
    for (int symbol = 0; symbol < grid.symbols; symbol++) {
      noise[symbol] = Math.max(least, HIDDEN_NOISE * first.residual(map, symbol));
    }
  }

  /** Takes the soft decisions, and returns whether any is in doubt. */
  private boolean soften(ElementLayout layout) {
    PortState symbols = ports.get(0);
    slicer.slice(
        elements.spans(), symbols.equalized, trust, noise, symbols.sent, symbols.variances);
    grid.clearGaps(symbols.sent);
    grid.clearGaps(symbols.variances);
    elements.setKnown(sent, symbols.variances);
    for (int symbol = 0; symbol < grid.symbols; symbol++) {
      doubt[symbol] = elements.mean(symbols.gains, symbols.variances, symbol);
    }
    SoftDiversity.precode(layout, grid, ports, sent);
    return mean(doubt) > LEAST_DOUBT;
  }

  private void cancelIci() {
    sumOverPorts(port -> port.slope, residual);
    leak(residual, 1, spare);
    for (int i = 0; i < clean.length(); i++) {
      clean.re()[i] = received.re()[i] - spare.im()[i];
    }
    for (int i = 0; i < clean.length(); i++) {
      clean.im()[i] = received.im()[i] + spare.re()[i];
    }
    grid.clearGaps(clean);
  }

  /** Σ factor·X̄. */
  private void sumOverPorts(Function<PortState, ComplexVector> factor, ComplexVector sum) {
    sum.setProduct(factor.apply(ports.get(0)), ports.get(0).sent);
    for (PortState port : ports.subList(1, ports.size())) {
      product.setProduct(factor.apply(port), port.sent);
      sum.addScaled(product, 1);
    }
  }

  /** j·C(values), which come from a signal of this power. */
  private void leak(ComplexVector values, float power, ComplexVector result) {
    double reach =
        site == null
            ? FftOrderGrid.GAP
            : 0.6 * power * ports.get(0).slopePower / 12 / (NEGLIGIBLE * mean(noise));
    float[] taps =
        ICI_TAPS[(int) Math.max(LEAST_REACH, reach < FftOrderGrid.GAP ? reach : FftOrderGrid.GAP)];
    kernels.oddFilter(values.re(), taps, result.re());
    kernels.oddFilter(values.im(), taps, result.im());
  }

  /** Finds what the channel and the decisions leave unexplained, and returns its mean power. */
  private float measure() {
    sumOverPorts(port -> port.channel, residual);
    residual.setSum(clean, -1, residual);
    return measureResidual();
  }

  private float measureResidual() {
    float[] weights = weights();
    if (weights != null) {
      product.setScaled(residual, weights);
    }
    for (int symbol = 0; symbol < grid.symbols; symbol++) {
      noise[symbol] =
          elements.power(residual, weights == null ? residual : product, symbol)
              + doubt[symbol]
              + FLOOR;
    }
    return mean(noise);
  }

  /**
   * For each port one step of expectation maximisation, then the projection. Returns the share of
   * the noise that the channels took up.
   */
  private float reestimate(float meanNoise) {
    // A port has only its share of an element's energy to show its channel with.
    float perEnergy = ports.size() / elements.greatestPower();
    System.arraycopy(noise, 0, errors, 0, grid.symbols);
    Arrays.sort(errors);
    float usual = errors[grid.symbols / 3];
    for (int symbol = 0; symbol < grid.symbols; symbol++) {
      errors[symbol] =
          perEnergy * (usual + CHANNEL_ERROR_WEIGHT * Math.max(0, noise[symbol] - usual));
    }

    float absorbed = 0;
    for (PortState port : ports) {
      port.step(residual, STEP * perEnergy, spare);
      float[] weights = weights();
      if (weights != null) {
        port.weighStep(weights, spare);
      }
      float passed =
          subspace.project(
              site == null ? null : site.modes(),
              site == null ? 0 : NEGLIGIBLE,
              spare,
              errors,
              port.slopePower,
              port.channel,
              port.slope);
      // James and Stein: leave the first estimate only as far as the change exceeds its own noise.
      spare.setSum(port.channel, -1, port.estimate);
      float change = kernels.dot(spare, spare) / (grid.symbols * grid.bandwidth.subcarriers());
      float weight = Math.max(0, 1 - perEnergy * meanNoise * passed / (change + FLOOR));
      port.channel.setSum(port.estimate, weight, spare);
      absorbed += weight * passed;
    }
    return absorbed;
  }

  /** Equalises each port, and combines them. */
  private void equalize(ElementLayout layout, float absorbed) {
    leak(residual, mean(noise), spare);
    Arrays.fill(leaking, 0);
    for (PortState port : ports) {
      port.equalize(residual, spare, product, leaking);
      float[] weights = weights();
      if (weights != null) {
        port.weighGains(weights);
      }
    }
    SoftDiversity.combine(layout, grid, ports);
    discount(ports.get(0).gains);
    // A channel fitted to this very frame makes its symbols look cleaner than they are.
    overfit = 1 + 2 * STEP * absorbed;
  }

  /** The ICI of a neighbour in doubt cannot be cancelled. The nearest two stand for all. */
  private void discount(float[] gains) {
    System.arraycopy(leaking, 0, trust, 1, trust.length - 1);
    System.arraycopy(leaking, 1, leaking, 0, trust.length - 1);
    for (int symbol = 0; symbol < grid.symbols; symbol++) {
      float factor = DOUBTFUL_ICI / 24 / noise[symbol];
      for (int i = symbol * grid.stride, end = i + grid.stride; i < end; i++) {
        trust[i] = gains[i] / (1 + factor * (trust[i] + leaking[i]));
      }
    }
  }

  private static float mean(float[] bySymbol) {
    float sum = 0;
    for (float value : bySymbol) {
      sum += value;
    }
    return sum / bySymbol.length;
  }
}
