package peil.site.internal;

import java.util.Arrays;

/**
 * A stored fault's numbers, read in order. One out of range is an {@link IllegalArgumentException}.
 */
public final class Values {
  /** No power in a profile lies further than this from that of the signal. */
  static final double MOST_DB = 150;

  private final String kind;
  private final double[] values;
  private int next;

  Values(String kind, double[] values) {
    this.kind = kind;
    this.values = values;
  }

  double next(String name, double least, double most) {
    if (next == values.length) {
      throw bad("lacks its " + name);
    }
    double value = values[next++];
    if (!(value >= least && value <= most)) {
      throw bad("has the impossible " + name + " " + value);
    }
    return value;
  }

  double db(String name) {
    return next(name, -MOST_DB, MOST_DB);
  }

  int whole(String name, int least, int most) {
    double value = next(name, least, most);
    if (value != Math.rint(value)) {
      throw bad("has the impossible " + name + " " + value);
    }
    return (int) value;
  }

  /** All that is left: 1 to {@code most} powers. */
  float[] powers(int most) {
    if (next == values.length || values.length - next > most) {
      throw bad("has " + (values.length - next) + " powers, not 1 to " + most);
    }
    float[] powers = new float[values.length - next];
    for (int i = 0; i < powers.length; i++) {
      powers[i] = (float) next("power", 0, Decibels.ratio(MOST_DB));
    }
    return powers;
  }

  void end() {
    if (next < values.length) {
      throw bad("has " + values.length + " values, not " + next);
    }
  }

  IllegalArgumentException bad(String why) {
    return new IllegalArgumentException("the site profile's " + kind + " " + why);
  }

  /** Some numbers, then an array. */
  static double[] of(float[] tail, double... head) {
    double[] all = Arrays.copyOf(head, head.length + tail.length);
    for (int i = 0; i < tail.length; i++) {
      all[head.length + i] = tail[i];
    }
    return all;
  }
}
