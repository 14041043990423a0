package peil.site.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import peil.linear.Kernels;
import peil.ofdm.ComplexVector;
import peil.ofdm.internal.ElementMap;

/**
 * The transmitter's amplifier, as a complex gain that depends on a sample's amplitude. Each round
 * of refinement sends the decisions through it, and takes the distortion out.
 */
public final class Amplifier implements SiteFault {
  static final Kind KIND = new Kind("amplifier", 1, Amplifier::read, Amplifier::fit);

  /**
   * The gain runs straight between knots this far apart, in RMS amplitudes of a fully loaded port.
   */
  private static final double KNOT_STEP = 0.35;

  private static final int KNOTS = 9;

  /** The table of gains goes by power, up to that of the last knot. */
  private static final int TABLE = 512;

  private static final double TABLE_STEP = Math.pow(KNOT_STEP * (KNOTS - 1), 2) / (TABLE - 1);

  /** Frames enough for so few parameters. */
  private static final int FITTED_FRAMES = 8;

  /** The least distortion that is undone, against the signal and against what is unexplained. */
  private static final double LEAST_POWER = 1e-4;

  private static final double LEAST_SHARE = 0.03;

  /** The share of the distortion that the pilots must bear out, and by how many standard errors. */
  private static final double LEAST_ON_PILOTS = 0.4;

  private static final double CONFIDENCE = 6;

  /** In more noise than this, against the signal, decisions do not show the waveform. */
  private static final double MOST_NOISE = 0.15;

  /** The gain less one, at each knot. A Gaussian signal's mean gain is one. */
  private final ComplexVector knots;

  private final ComplexVector table = new ComplexVector(TABLE);

  private Amplifier(ComplexVector knots) {
    this.knots = knots;
    for (int i = 0; i < TABLE; i++) {
      for (int knot = 0; knot < KNOTS; knot++) {
        float share = share(knot, Math.sqrt(i * TABLE_STEP));
        table.re()[i] += share * knots.re()[knot];
        table.im()[i] += share * knots.im()[knot];
      }
    }
  }

  private static float share(int knot, double amplitude) {
    return (float) Math.max(0, 1 - Math.abs(Math.min(KNOTS - 1, amplitude / KNOT_STEP) - knot));
  }

  /** The share of a Gaussian signal's energy at an entry of the table. */
  private static double energyAt(int i) {
    return i * TABLE_STEP * Math.exp(-i * TABLE_STEP) * TABLE_STEP;
  }

  private static Amplifier read(Values values) {
    ComplexVector knots = new ComplexVector(KNOTS);
    for (int knot = 0; knot < KNOTS; knot++) {
      knots.set(knot, (float) values.next("gain", -10, 10), (float) values.next("gain", -10, 10));
    }
    return new Amplifier(knots);
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public double[] values() {
    return IntStream.range(0, 2 * KNOTS)
        .mapToDouble(i -> (i % 2 == 0 ? knots.re() : knots.im())[i / 2])
        .toArray();
  }

  /** The back-off of the curve of Rapp's that comes nearest. */
  public double backoffDb() {
    double best = 0;
    double most = 0;
    for (double smoothness : new double[] {0.7, 1, 1.4, 2, 3, 5, 10, 30}) {
      for (int fifths = -50; fifths <= 125; fifths++) {
        double product = 0;
        double energy = 0;
        for (int i = 4; i < TABLE; i += 8) {
          double rapp =
              Math.pow(
                  1 + Math.pow(i * TABLE_STEP / Decibels.ratio(fifths / 5.0), smoothness),
                  -0.5 / smoothness);
          product += energyAt(i) * rapp * Math.hypot(1 + table.re()[i], table.im()[i]);
          energy += energyAt(i) * rapp * rapp;
        }
        if (product * product / energy > most) {
          most = product * product / energy;
          best = fifths / 5.0;
        }
      }
    }
    return best;
  }

  @Override
  public List<String> describe() {
    return List.of(String.format(Locale.ROOT, "an amplifier at %.1f dB of back-off", backoffDb()));
  }

  /** The power of the difference between two distortions, against the signal. */
  private double distance(ComplexVector otherTable) {
    return IntStream.range(0, TABLE)
        .mapToDouble(
            i ->
                energyAt(i)
                    * (Math.pow(table.re()[i] - otherTable.re()[i], 2)
                        + Math.pow(table.im()[i] - otherTable.im()[i], 2)))
        .sum();
  }

  private double power() {
    return distance(new ComplexVector(TABLE));
  }

  @Override
  public boolean resembles(SiteFault other) {
    return other instanceof Amplifier that
        && distance(that.table) < LEAST_POWER / 5 + 0.003 * power();
  }

  @Override
  public Canceller cancel(SiteFrame frame) {
    Contribution contribution = new Contribution(frame);
    return new Canceller() {
      @Override
      public void update() {
        contribution.set(distortion(frame, frame.work.spare));
      }

      @Override
      public Contribution contribution() {
        return contribution;
      }
    };
  }

  /** Writes what the decisions' distortion adds to the received grid. */
  private ComplexVector distortion(SiteFrame frame, ComplexVector sum) {
    SiteWorkspace work = frame.work;
    float perEntry =
        (float)
            (frame.link.ports()
                * frame.bandwidth.fftSize()
                / (frame.bandwidth.subcarriers() * TABLE_STEP));
    sum.clear();
    float[] re = work.otherBody.re();
    float[] im = work.otherBody.im();
    for (int port = 0; port < frame.link.ports(); port++) {
      for (int symbol = 0; symbol < frame.symbols; symbol++) {
        work.toSamples(frame.feedback().sent().get(port), symbol, work.body);
        work.body.powers(0, re);
        for (int n = 0; n < re.length; n++) {
          int entry = Math.min(TABLE - 1, (int) (perEntry * re[n] + 0.5f));
          re[n] = table.re()[entry];
          im[n] = table.im()[entry];
        }
        work.body.multiply(work.otherBody);
        work.toGrid(work.body, symbol, work.next);
      }
      work.next.multiply(frame.feedback().channels().get(port));
      sum.addScaled(work.next, 1);
    }
    return sum;
  }

  /** The distortion is linear in the knots, so least squares through the operator give them. */
  private static List<Amplifier> fit(Survey survey) {
    if (survey.noise() > MOST_NOISE * survey.channelPower()) {
      return List.of();
    }
    Amplifier known = survey.only(Amplifier.class);
    List<Amplifier> basis =
        IntStream.range(0, KNOTS)
            .mapToObj(
                knot -> {
                  ComplexVector one = new ComplexVector(KNOTS);
                  one.set(knot, 1, 0);
                  return new Amplifier(one);
                })
            .toList();
    DMatrixRMaj normal = new DMatrixRMaj(KNOTS, KNOTS);
    DMatrixRMaj right = new DMatrixRMaj(KNOTS, 2);
    double unexplained = 0;
    Buffers scratch = new Buffers();
    int frames = Math.min(FITTED_FRAMES, survey.frames.size());
    for (int n = 0; n < frames; n++) {
      SurveyedFrame each = survey.frames.get(n * survey.frames.size() / frames);
      Kernels kernels = each.frame.work.kernels;
      ComplexVector error = each.weighed(each.unexplained(known));
      unexplained +=
          error.energy()
              / (frames
                  * each.frame.symbols
                  * survey.bandwidth.subcarriers()
                  * survey.channelPower());
      scratch.release();
      List<ComplexVector> columns =
          basis.stream()
              .map(one -> one.distortion(each.frame, scratch.take(error.length())))
              .toList();
      for (int i = 0; i < KNOTS; i++) {
        ComplexVector column = columns.get(i);
        for (int j = 0; j < KNOTS; j++) {
          normal.add(i, j, kernels.dot(column, columns.get(j)));
        }
        right.add(i, 0, kernels.dot(error, column));
        right.add(
            i,
            1,
            kernels.dot(error.im(), column.re(), 0, error.length())
                - kernels.dot(error.re(), column.im(), 0, error.length()));
      }
    }
    // Few samples reach the last knots, and those go on as the curve does.
    double stiffness = 3e-5 * CommonOps_DDRM.elementSum(normal);
    double[] bend = {1, -2, 1};
    for (int knot = 0; knot + 2 < KNOTS; knot++) {
      for (int i = 0; i < 9; i++) {
        normal.add(knot + i / 3, knot + i % 3, stiffness * bend[i / 3] * bend[i % 3]);
      }
    }
    DMatrixRMaj solved = new DMatrixRMaj(KNOTS, 2);
    if (!CommonOps_DDRM.solve(normal, right, solved)) {
      return List.of();
    }
    Amplifier found = withUnitGain(solved);
    return Arrays.stream(found.values()).allMatch(value -> Math.abs(value) < 10)
            && found.power() > Math.max(LEAST_POWER, LEAST_SHARE * unexplained)
            && found.showsOnPilots(survey, known)
        ? List.of(found)
        : List.of();
  }

  /**
   * Wrong decisions take up noise, and any curve can then seem to explain it. The error on a pilot
   * owes nothing to a decision, so a real distortion shows there too.
   */
  private boolean showsOnPilots(Survey survey, @Nullable Amplifier known) {
    // The sums of error·distortion, and of the powers of both.
    double[] sums = new double[3];
    int[] count = new int[1];
    for (SurveyedFrame each : survey.frames) {
      ComplexVector error = each.weighed(each.unexplained(known));
      ComplexVector distortion = distortion(each.frame, each.frame.work.spare);
      ElementMap.of(each.frame.link)
          .known()
          .forEach(
              (symbol, k, port, re, im) -> {
                int at = each.frame.grid.place(symbol, k);
                sums[0] +=
                    error.re()[at] * distortion.re()[at] + error.im()[at] * distortion.im()[at];
                sums[1] +=
                    distortion.re()[at] * distortion.re()[at]
                        + distortion.im()[at] * distortion.im()[at];
                sums[2] += error.re()[at] * error.re()[at] + error.im()[at] * error.im()[at];
                count[0]++;
              });
    }
    return sums[0] > LEAST_ON_PILOTS * sums[1]
        && sums[0] > CONFIDENCE * Math.sqrt(sums[1] * sums[2] / (2 * count[0]));
  }

  /** The mean gain belongs to the channel. */
  private static Amplifier withUnitGain(DMatrixRMaj gains) {
    Complex sum = Complex.ZERO;
    double energy = 0;
    for (int i = 0; i < TABLE; i++) {
      energy += energyAt(i);
      for (int knot = 0; knot < KNOTS; knot++) {
        sum =
            sum.add(
                new Complex(1 + gains.get(knot, 0), gains.get(knot, 1))
                    .multiply(energyAt(i) * share(knot, Math.sqrt(i * TABLE_STEP))));
      }
    }
    ComplexVector knots = new ComplexVector(KNOTS);
    for (int knot = 0; knot < KNOTS; knot++) {
      Complex gain =
          new Complex(1 + gains.get(knot, 0), gains.get(knot, 1)).divide(sum.divide(energy));
      knots.set(knot, (float) gain.getReal() - 1, (float) gain.getImaginary());
    }
    return new Amplifier(knots);
  }
}
