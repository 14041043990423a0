package peil.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.apache.commons.rng.UniformRandomProvider;
import peil.channel.Air;
import peil.channel.Conditions;
import peil.channel.Fault;
import peil.channel.Profile;
import peil.channel.Transmission;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.ofdm.Modulation;
import peil.ofdm.Tap;

/**
 * A test condition: independent frames of one kind. Each has its own fading, data, noise and
 * subframe number, and its own cell id and CFO unless those are fixed.
 *
 * @param timingNanos how much later the frame arrives than the receiver believes; may be negative
 */
public record Ensemble(
    Bandwidth bandwidth,
    Modulation modulation,
    Profile profile,
    double speedKmh,
    double snrDb,
    OptionalInt cellId,
    OptionalDouble cfoHz,
    double timingNanos,
    List<Fault> faults) {
  private static final double MAX_TIMING_NANOS = 10_000;

  public Ensemble {
    // Refuse a bad value now, and not on a worker thread in the middle of a table.
    cellId.ifPresent(Link::checkCellId);
    faults = List.copyOf(faults);
    // A frame that is early goes out up to one sample late, and is then moved.
    faults.forEach(
        fault ->
            fault
                .delayed(timingNanos < 0 ? 1e9 / bandwidth.sampleRateHz() : timingNanos)
                .check(bandwidth));
    Conditions.check(speedKmh, snrDb, cfoHz.orElse(0));
    if (!(Math.abs(timingNanos) <= MAX_TIMING_NANOS)) {
      throw new IllegalArgumentException(
          "a timing error of " + timingNanos + " ns is beyond 10000");
    }
  }

  /** Without faults. */
  public Ensemble(
      Bandwidth bandwidth,
      Modulation modulation,
      Profile profile,
      double speedKmh,
      double snrDb,
      OptionalInt cellId,
      OptionalDouble cfoHz,
      double timingNanos) {
    this(bandwidth, modulation, profile, speedKmh, snrDb, cellId, cfoHz, timingNanos, List.of());
  }

  /** With random cell ids and CFOs, and on time. */
  public static Ensemble of(
      Bandwidth bandwidth, Modulation modulation, Profile profile, double speedKmh, double snrDb) {
    return new Ensemble(
        bandwidth,
        modulation,
        profile,
        speedKmh,
        snrDb,
        OptionalInt.empty(),
        OptionalDouble.empty(),
        0);
  }

  Ensemble onCell(int id) {
    return new Ensemble(
        bandwidth,
        modulation,
        profile,
        speedKmh,
        snrDb,
        OptionalInt.of(id),
        cfoHz,
        timingNanos,
        faults);
  }

  Ensemble late(double nanos) {
    return new Ensemble(
        bandwidth, modulation, profile, speedKmh, snrDb, cellId, cfoHz, nanos, faults);
  }

  /** Every path as the receiver meets it, with powers that sum to 1. */
  List<Tap> taps() {
    List<Tap> taps = new ArrayList<>(profile.delayed(timingNanos).taps());
    double total = 1;
    for (Fault fault : faults) {
      if (fault instanceof Fault.Echo echo) {
        taps.add(
            new Tap(1000 * echo.delayMicros() + timingNanos, Math.pow(10, echo.powerDb() / 10)));
        total += Math.pow(10, echo.powerDb() / 10);
      }
    }
    double sum = total;
    return taps.stream().map(tap -> new Tap(tap.delayNanos(), tap.power() / sum)).toList();
  }

  /** Draws a frame, which depends on {@code random} and not on what the air sent before. */
  public Transmission draw(Air air, UniformRandomProvider random) {
    Link link =
        new Link(
            bandwidth,
            modulation,
            cellId.orElse(random.nextInt(Link.CELL_IDS)),
            random.nextInt(Link.SUBFRAMES));
    double sampleNanos = 1e9 / bandwidth.sampleRateHz();
    int early = (int) Math.ceil(Math.max(0, -timingNanos) / sampleNanos);
    double delayNanos = Math.max(0, timingNanos + early * sampleNanos);
    Conditions conditions =
        new Conditions(
            profile.delayed(delayNanos),
            speedKmh,
            snrDb,
            cfoHz.orElse(Conditions.randomCfoHz(random)),
            faults.stream().map(fault -> fault.delayed(delayNanos)).toList());
    air.restart(random);
    Transmission sent = air.send(link, conditions);
    if (early > 0) {
      advance(sent, early, early * sampleNanos);
    }
    return sent;
  }

  /** Moves a frame earlier. Its own start stands in for that of the frame after it. */
  private void advance(Transmission sent, int samples, double nanos) {
    ComplexVector before = sent.samples().copy();
    before.copyTo(samples, sent.samples(), 0, before.length() - samples);
    before.copyTo(0, sent.samples(), before.length() - samples, samples);
    ComplexVector ramp = new ComplexVector(bandwidth.subcarriers());
    new Tap(-nanos, 1).respond(bandwidth, ramp);
    ramp.rotate(2 * Math.PI * sent.conditions().cfoHz() * nanos * 1e-9);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      sent.channel().row(symbol).multiply(ramp);
    }
  }
}
