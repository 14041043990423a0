package peil.training;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import peil.model.Binary;

/** Adam (Kingma and Ba, 2015) on a flat array of weights, with the gradient's norm clipped. */
public final class Adam {
  private static final double MAX_NORM = 0.3;
  private static final float BETA1 = 0.9f;
  private static final float BETA2 = 0.999f;
  private static final double EPSILON = 1e-8;

  private final float[] mean;
  private final float[] meanSquare;
  private long steps;

  public Adam(int size) {
    this(new float[size], new float[size], 0);
  }

  private Adam(float[] mean, float[] meanSquare, long steps) {
    this.mean = mean;
    this.meanSquare = meanSquare;
    this.steps = steps;
  }

  public Adam copy() {
    return new Adam(mean.clone(), meanSquare.clone(), steps);
  }

  public void write(DataOutput out) throws IOException {
    Binary.writeFloats(mean, out);
    Binary.writeFloats(meanSquare, out);
    out.writeLong(steps);
  }

  public static Adam read(DataInput in) throws IOException {
    return new Adam(Binary.readFloats(in), Binary.readFloats(in), in.readLong());
  }

  /** Moves the weights. A gradient that is not finite changes nothing. */
  public void step(float[] weights, float[] gradient, double rate) {
    double energy = 0;
    for (float slope : gradient) {
      energy += (double) slope * slope;
    }
    if (!Double.isFinite(energy)) {
      return;
    }
    float clip = (float) Math.min(1, MAX_NORM / Math.sqrt(energy));
    steps++;
    double meanBias = 1 - Math.pow(BETA1, (double) steps);
    double squareBias = 1 - Math.pow(BETA2, (double) steps);
    for (int i = 0; i < weights.length; i++) {
      float slope = clip * gradient[i];
      mean[i] = BETA1 * mean[i] + (1 - BETA1) * slope;
      meanSquare[i] = BETA2 * meanSquare[i] + (1 - BETA2) * slope * slope;
      weights[i] -=
          (float) (rate * mean[i] / meanBias / (Math.sqrt(meanSquare[i] / squareBias) + EPSILON));
    }
  }
}
