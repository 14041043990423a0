package peil.channel;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.Link;
import peil.ofdm.Modulation;

/**
 * A lasting fault of a radio or a site. Powers are in dB against the mean power of the fully loaded
 * signal, and frequencies are from the centre of the recording, whatever the CFO.
 */
public sealed interface Fault {
  /** Throws an {@link IllegalArgumentException} if the samples of a bandwidth cannot hold it. */
  default void check(Bandwidth bandwidth) {}

  /** The fault of a signal that arrives so much later. */
  default Fault delayed(double nanos) {
    return this;
  }

  /**
   * The receiver's Q branch has this gain against I, and leans toward it: Q′ = g·(Q·cos φ − I·sin
   * φ).
   */
  record IqImbalance(double gainDb, double phaseDegrees) implements Fault {
    public IqImbalance {
      inRange("an I/Q gain", gainDb, -10, 10, "dB");
      inRange("an I/Q phase", phaseDegrees, -45, 45, "degrees");
    }
  }

  /**
   * Each port's amplifier, by Rapp's model: x / (1 + |x/a|^2p)^(1/2p), with its mean output power
   * kept.
   *
   * @param backoffDb the saturation power a² over the mean input power
   * @param smoothness p; a large one clips
   */
  record Amplifier(double backoffDb, double smoothness) implements Fault {
    public Amplifier {
      inRange("a back-off", backoffDb, -10, 40, "dB");
      inRange("a smoothness", smoothness, 0.5, 100, "");
    }
  }

  /** A steady tone. */
  record Spur(double hz, double powerDb) implements Fault {
    public Spur {
      power(powerDb);
    }

    @Override
    public void check(Bandwidth bandwidth) {
      sampled("a spur", hz, bandwidth);
    }
  }

  /** Gaussian noise, flat over a band; {@code powerDb} is that of all of it. */
  record NoiseBand(double hz, double widthHz, double powerDb) implements Fault {
    public NoiseBand {
      inRange("a band's width", widthHz, 1000, Bandwidth.PRB_100.sampleRateHz(), "Hz");
      power(powerDb);
    }

    @Override
    public void check(Bandwidth bandwidth) {
      sampled("a band's edge", hz + Math.copySign(widthHz / 2, hz), bandwidth);
    }
  }

  /**
   * Bursts of Gaussian noise at the moments of a Poisson process; {@code powerDb} holds within one.
   */
  record Impulses(double perSecond, double durationMicros, double powerDb) implements Fault {
    public Impulses {
      inRange("a rate of impulses", perSecond, 0, 100_000, "a second");
      inRange("an impulse's duration", durationMicros, 0.01, 1000, "µs");
      power(powerDb);
    }
  }

  /**
   * The receiver's oscillator walks at random, which gives it a Lorentzian line this wide at −3 dB.
   */
  record PhaseNoise(double linewidthHz) implements Fault {
    public PhaseNoise {
      inRange("a linewidth", linewidthHz, 0, 100_000, "Hz");
    }
  }

  /** One more Rayleigh path, as from a repeater. Its power comes on top of the channel's. */
  record Echo(double delayMicros, double powerDb) implements Fault {
    public Echo {
      inRange("a path's delay", delayMicros, 0, Profile.MAX_DELAY_NANOS / 1000, "µs");
      power(powerDb);
    }

    @Override
    public Fault delayed(double nanos) {
      return new Echo(delayMicros + nanos / 1000, powerDb);
    }
  }

  /**
   * Another cell of the same bandwidth, through fading of its own.
   *
   * @param powerDb of its pilots against ours
   * @param timingMicros how much later than ours its radio frames begin
   * @param cfoHz its carrier against ours
   * @param occupancy the chance that one of its resource blocks carries data
   * @param sync whether it sends sync signals and a PBCH
   * @param channel null for the same model as ours
   */
  record Neighbour(
      int cellId,
      double powerDb,
      double timingMicros,
      double cfoHz,
      int ports,
      double occupancy,
      Modulation modulation,
      boolean sync,
      @Nullable Profile channel)
      implements Fault {
    // Written out in full: javac 17 drops a compact constructor's nullness annotations.
    public Neighbour(
        int cellId,
        double powerDb,
        double timingMicros,
        double cfoHz,
        int ports,
        double occupancy,
        Modulation modulation,
        boolean sync,
        @Nullable Profile channel) {
      Link.checkCellId(cellId);
      this.cellId = cellId;
      this.powerDb = power(powerDb);
      this.timingMicros = inRange("a neighbour's timing", timingMicros, -10_000, 10_000, "µs");
      this.cfoHz =
          inRange("a neighbour's CFO", cfoHz, -Conditions.MAX_CFO_HZ, Conditions.MAX_CFO_HZ, "Hz");
      this.ports = (int) inRange("a number of ports", ports, 1, 2, "");
      this.occupancy = inRange("an occupancy", occupancy, 0, 1, "");
      this.modulation = modulation;
      this.sync = sync;
      this.channel = channel;
    }
  }

  private static double power(double db) {
    return inRange("a power", db, -100, 60, "dB");
  }

  private static void sampled(String what, double hz, Bandwidth bandwidth) {
    inRange(
        "at " + bandwidth.prb() + " PRB, " + what,
        hz,
        -bandwidth.sampleRateHz() / 2,
        bandwidth.sampleRateHz() / 2,
        "Hz");
  }

  private static double inRange(String what, double value, double least, double most, String unit) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          (what
                  + " of "
                  + plain(value)
                  + " is outside "
                  + plain(least)
                  + " to "
                  + plain(most)
                  + " "
                  + unit)
              .strip());
    }
    return value;
  }

  private static String plain(double value) {
    return Double.isFinite(value) && Math.abs(value) < 1e15
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }
}
