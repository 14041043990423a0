package peil.adaptation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;

/**
 * Watches a stream's residual, in blocks of frames, for a step away from its own past.
 *
 * <p>A fade moves the residual against the signal's power but not in absolute terms, and a change
 * of gain does the reverse. A shift moves both, the same way, for two blocks running.
 */
final class DriftDetector {
  private static final int BLOCK_FRAMES = 25;
  private static final int BLOCKS_TO_LEARN = 6;
  private static final int BLOCKS_TO_CONFIRM = 2;

  /** After this many the usual level stands, so that a slow ramp cannot carry it along. */
  private static final int BLOCKS_AVERAGED = 24;

  private static final double LEAST_STEP = Math.log(1.3);
  private static final double DEVIATIONS = 5;

  /** A model that leaves this many times the pilots' noise was made for another channel. */
  private static final double MISFIT = 2;

  /** What even a model that fits leaves, beyond the noise. */
  private static final double FITTING_RESIDUAL = 1e-3;

  /** A residual below this causes next to no errors, whatever it does. */
  private static final double NEGLIGIBLE = 2e-4;

  private final Level relative = new Level();
  private final Level absolute = new Level();
  private int frames;
  private double residualSum;
  private double absoluteSum;

  private int blocks;

  /** Blocks running that lay above the past, or below it if negative. */
  private int run;

  private boolean fitChecked;
  private double firstResidual;
  private double firstNoise;

  /** Takes a frame, and returns the reason if it completes the evidence of a shift. */
  Optional<String> observe(Evidence frame) {
    if (!(frame.residual() > 0
        && frame.noise() > 0
        && Double.isFinite(frame.residual() * frame.power()))) {
      return Optional.empty();
    }
    double residual = frame.residual() + NEGLIGIBLE;
    residualSum += residual;
    absoluteSum += residual * frame.power();
    if (!fitChecked) {
      firstResidual += residual;
      firstNoise += frame.noise() + FITTING_RESIDUAL;
    }
    if (++frames < BLOCK_FRAMES) {
      return Optional.empty();
    }
    double relativeLog = Math.log(residualSum / frames);
    double absoluteLog = Math.log(absoluteSum / frames);
    startBlock();
    return block(relativeLog, absoluteLog);
  }

  private Optional<String> block(double relativeLog, double absoluteLog) {
    int side = blocks < BLOCKS_TO_LEARN ? 0 : absolute.side(absoluteLog, blocks);
    double step = relativeLog - relative.mean;
    if (side != 0 && side * step > LEAST_STEP) {
      run = side == Integer.signum(run) ? run + side : side;
      if (Math.abs(run) < BLOCKS_TO_CONFIRM) {
        return Optional.empty();
      }
      forget();
      return Optional.of(
          String.format(
              Locale.ROOT,
              "the residual %s by %.1f dB",
              side > 0 ? "rose" : "fell",
              Math.abs(step) * 10 / Math.log(10)));
    }
    run = 0;
    if (blocks < BLOCKS_AVERAGED) {
      blocks++;
      relative.add(relativeLog, blocks);
      absolute.add(absoluteLog, blocks);
    }
    return blocks == BLOCKS_TO_LEARN && !fitChecked ? checkFit() : Optional.empty();
  }

  /** A stream may have shifted before its first frame. */
  private Optional<String> checkFit() {
    fitChecked = true;
    return firstResidual > MISFIT * firstNoise
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the residual is %.1f times what the pilots' noise explains",
                firstResidual / firstNoise))
        : Optional.empty();
  }

  /** Starts to learn the usual level again, as another model leaves another residual. */
  void forget() {
    blocks = 0;
    run = 0;
    startBlock();
  }

  private void startBlock() {
    frames = 0;
    residualSum = 0;
    absoluteSum = 0;
  }

  void write(DataOutput out) throws IOException {
    for (double value :
        new double[] {
          relative.mean,
          relative.variance,
          absolute.mean,
          absolute.variance,
          residualSum,
          absoluteSum,
          firstResidual,
          firstNoise
        }) {
      out.writeDouble(value);
    }
    out.writeInt(frames);
    out.writeInt(blocks);
    out.writeInt(run);
    out.writeBoolean(fitChecked);
  }

  static DriftDetector read(DataInput in) throws IOException {
    DriftDetector detector = new DriftDetector();
    detector.relative.mean = in.readDouble();
    detector.relative.variance = in.readDouble();
    detector.absolute.mean = in.readDouble();
    detector.absolute.variance = in.readDouble();
    detector.residualSum = in.readDouble();
    detector.absoluteSum = in.readDouble();
    detector.firstResidual = in.readDouble();
    detector.firstNoise = in.readDouble();
    detector.frames = in.readInt();
    detector.blocks = in.readInt();
    detector.run = in.readInt();
    detector.fitChecked = in.readBoolean();
    return detector;
  }

  /** A running mean and variance, in which the newest value has a weight of 1/n. */
  private static final class Level {
    double mean;
    double variance;

    void add(double value, int n) {
      double step = value - mean;
      mean += step / n;
      variance = (variance + step * step / n) * (n - 1) / n;
    }

    /** 1 or −1 for a value far above or below. Few values give a poor variance, so allow more. */
    int side(double value, int n) {
      double margin = Math.max(LEAST_STEP, DEVIATIONS * (1 + 4.0 / n) * Math.sqrt(variance));
      return value > mean + margin ? 1 : value < mean - margin ? -1 : 0;
    }
  }
}
