package peil.experiment;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.apache.commons.rng.UniformRandomProvider;
import peil.channel.Air;
import peil.channel.Conditions;
import peil.channel.Profile;
import peil.channel.Transmission;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;

/**
 * Independent frames of one kind. Each has its own fading, data, noise and subframe number, and its
 * own cell id and CFO unless those are fixed.
 */
public record Ensemble(
    Bandwidth bandwidth,
    Modulation modulation,
    Profile profile,
    double speedKmh,
    double snrDb,
    OptionalInt cellId,
    OptionalDouble cfoHz) {
  public Ensemble {
    // Refuse a bad value now, and not on a worker thread in the middle of a table.
    cellId.ifPresent(Link::checkCellId);
    Conditions.check(speedKmh, snrDb, cfoHz.orElse(0));
  }

  /** With random cell ids and CFOs. */
  public static Ensemble of(
      Bandwidth bandwidth, Modulation modulation, Profile profile, double speedKmh, double snrDb) {
    return new Ensemble(
        bandwidth,
        modulation,
        profile,
        speedKmh,
        snrDb,
        OptionalInt.empty(),
        OptionalDouble.empty());
  }

  /** Draws a frame, which depends on {@code random} and not on what the air sent before. */
  Transmission draw(Air air, UniformRandomProvider random) {
    Link link =
        new Link(
            bandwidth,
            modulation,
            cellId.orElse(random.nextInt(Link.CELL_IDS)),
            random.nextInt(Link.SUBFRAMES));
    Conditions conditions =
        new Conditions(profile, speedKmh, snrDb, cfoHz.orElse(Conditions.randomCfoHz(random)));
    air.restart(random);
    return air.send(link, conditions);
  }
}
