package peil.training;

/** Adam (Kingma and Ba, 2015) on a flat array of weights, with the gradient's norm clipped. */
final class Adam {
  private static final double MAX_NORM = 0.3;
  private static final float BETA1 = 0.9f;
  private static final float BETA2 = 0.999f;
  private static final double EPSILON = 1e-8;

  private final float[] mean;
  private final float[] meanSquare;
  private long steps;

  Adam(int size) {
    mean = new float[size];
    meanSquare = new float[size];
  }

  /** Moves the weights. A gradient that is not finite changes nothing. */
  void step(float[] weights, float[] gradient, double rate) {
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
