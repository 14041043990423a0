package peil.site.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import peil.equalizer.internal.Cancellation;
import peil.equalizer.internal.FftOrderGrid;
import peil.equalizer.internal.FrequencyModes;
import peil.frontend.Observation;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Numerology;
import peil.ofdm.Oscillator;

/**
 * One frame on its way through the fixed operator, as the {@link Canceller}s see it. Grids are
 * {@link FftOrderGrid}s at the scale of the front end, which gives the pilots unit power.
 */
public final class SiteFrame {
  /** The noise in a pilot until a {@link DelayProfile} tells better. */
  private static final float UNKNOWN_NOISE = 0.01f;

  final Link link;
  final Numerology numerology;
  final Bandwidth bandwidth;
  final int symbols;
  final SiteWorkspace work;
  final FftOrderGrid grid;
  final Buffers buffers;

  /** At their own scale. They are the radio's times exp(−j·2π·{@link #removedHz}·t). */
  final ComplexVector samples;

  final double removedHz;

  /** What the front end took out of {@link #samples}, and multiplied them by. */
  double cfoHz;

  double gain;

  /** The front end's grid, and that less every {@link Contribution}. */
  final ComplexVector observed;

  final ComplexVector received;

  /** By symbol, the noise that all its elements have. */
  final float[] noise;

  /** Channels to be found from the pilots together. */
  final List<PilotChannel> unknowns = new ArrayList<>();

  /** Those of them that are the cell's own, by port. */
  List<PilotChannel> own = List.of();

  /** By port, the channel of the paths that no estimator can follow; empty if there are none. */
  final List<ComplexVector> outlyingPaths = new ArrayList<>();

  @Nullable FrequencyModes modes;

  private float @Nullable [] excess;
  private float @Nullable [] precisions;
  private Cancellation.@Nullable Feedback feedback;
  private List<ComplexVector> remainders;
  private @Nullable ComplexVector tone;

  SiteFrame(
      SiteWorkspace work, Buffers buffers, ComplexVector samples, Link link, double removedHz) {
    this.buffers = buffers;
    this.work = work;
    this.samples = buffers.copy(samples);
    this.link = link;
    this.removedHz = removedHz;
    numerology = work.numerology;
    bandwidth = work.bandwidth;
    symbols = numerology.symbols();
    noise = new float[symbols];
    grid = work.grid;
    observed = newGrid();
    received = newGrid();
    remainders = List.of(received);
    Arrays.fill(noise, UNKNOWN_NOISE);
  }

  /** Of zeros; it holds as long as the frame. */
  ComplexVector newGrid() {
    return buffers.take(grid.length());
  }

  void observe(Observation observation) {
    cfoHz = observation.cfoHz();
    gain = observation.gain();
    grid.load(observation.received(), observed);
    observed.copyTo(0, received, 0, grid.length());
  }

  /** Begins a round, in which each canceller states its excess noise again. */
  void feedBack(Cancellation.Feedback latest) {
    feedback = latest;
    remainders = List.of(received, latest.residual());
    System.arraycopy(latest.noise(), 0, noise, 0, noise.length);
    if (excess != null) {
      Arrays.fill(excess, 0);
    }
  }

  Cancellation.Feedback feedback() {
    return Objects.requireNonNull(feedback);
  }

  /** What is not explained yet: the received grid at first, and then the residual. */
  ComplexVector unexplained() {
    return feedback == null ? received : feedback.residual();
  }

  /** The grids from which a contribution is taken. */
  List<ComplexVector> remainders() {
    return remainders;
  }

  /** By element, the noise beyond its symbol's, for cancellers to add to. */
  float[] excess() {
    if (excess == null) {
      excess = newGrid().re();
    }
    return excess;
  }

  /** By element, the inverse of the noise under which the {@link #unknowns} are solved for. */
  float[] precisions() {
    if (precisions == null) {
      precisions = newGrid().re();
    }
    return precisions;
  }

  boolean hasExcess() {
    return excess != null;
  }

  /** The inverse of the power of all else that lies in an element of the residual. */
  float precision(int symbol, int place) {
    return 1 / (noise[symbol] + feedback().doubt()[place] + (excess == null ? 0 : excess[place]));
  }

  /** The radians by which the front end turned each sample against the one before. */
  double derotation() {
    return -2 * Math.PI * cfoHz / bandwidth.sampleRateHz();
  }

  /**
   * Writes what the signal and the other faults leave of a symbol's samples, over the whole sampled
   * band, as the FFT saw them. It spoils the workspace's grid and its other body.
   */
  void unexplained(int symbol, @Nullable Contribution own, ComplexVector window) {
    int from = symbol * grid.stride;
    ComplexVector explained = work.next;
    ComplexVector residual = feedback().residual();
    observed.copyTo(from, explained, from, grid.stride);
    work.kernels.addScaled(residual, from, -1, 0, explained, from, grid.stride);
    if (own != null) {
      work.kernels.addScaled(own.values, from, -1, 0, explained, from, grid.stride);
    }
    work.toSamples(explained, symbol, work.otherBody);
    if (tone == null) {
      tone = buffers.take(bandwidth.fftSize());
      Oscillator.fill(tone, 0, derotation());
    }
    samples.copyTo(numerology.bodyStart(symbol), window, 0, window.length());
    window.rotate(derotation() * numerology.bodyStart(symbol), (float) gain);
    window.multiply(tone);
    window.addScaled(work.otherBody, -1);
  }

  /** A grid as a frame's worth of samples, with nothing in the prefixes. */
  ComplexVector toSamples(ComplexVector values) {
    ComplexVector all = new ComplexVector(bandwidth.samplesPerFrame());
    for (int symbol = 0; symbol < symbols; symbol++) {
      work.toSamples(values, symbol, work.body);
      work.body.copyTo(0, all, numerology.bodyStart(symbol), bandwidth.fftSize());
    }
    return all;
  }
}
