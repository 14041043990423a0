package peil.recording;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Tells where the values begin among some bytes, as after a header of odd length or a lost byte.
 * Read from the wrong byte, a value has random bits at its top, and so takes more bits to describe.
 */
final class ByteAlignment {
  private static final int VALUES = 128;

  /** In bits for each value. */
  private static final double INTEGER_MARGIN = 0.6;

  private static final double FLOAT_MARGIN = 6;

  /** No radio's floats lie further from 1, in powers of two. */
  private static final int WILD_EXPONENT = 64;

  private ByteAlignment() {}

  /** How many bytes to skip, for the end of some bytes to be in step. */
  static int skip(Datatype datatype, byte[] bytes, int length) {
    int width = datatype.bytesPerSample() / 2;
    if (width == 1 || length < (3 * VALUES + 1) * width) {
      return 0;
    }
    ByteBuffer in = datatype.view(bytes);
    int end = length - width;
    int skip = best(datatype, in, end - VALUES * width, VALUES);
    int from = end - 3 * VALUES * width;
    if (skip == 0 || best(datatype, in, from, 3 * VALUES) != skip) {
      return 0;
    }
    // Floats of the other byte order also look sound from some other byte, but less so than in
    // their own order.
    ByteBuffer reversed =
        ByteBuffer.wrap(bytes)
            .order(
                in.order() == ByteOrder.BIG_ENDIAN
                    ? ByteOrder.LITTLE_ENDIAN
                    : ByteOrder.BIG_ENDIAN);
    int count = end / width / 2;
    int half = end - count * width;
    return datatype.floats()
            && bits(datatype, reversed, half, count) < bits(datatype, in, half + skip, count)
        ? 0
        : skip;
  }

  /** For bytes of which {@link #skip} has found some to skip, and that are now without those. */
  static boolean beginsInStep(Datatype datatype, byte[] bytes) {
    return best(datatype, datatype.view(bytes), 0, VALUES) == 0;
  }

  private static double bits(Datatype datatype, ByteBuffer in, int from, int count) {
    int width = datatype.bytesPerSample() / 2;
    double[] values = new double[count];
    Arrays.setAll(values, i -> datatype.value(in, from + i * width));
    return datatype.floats() ? floatBits(values) : integerBits(values, width);
  }

  private static int best(Datatype datatype, ByteBuffer in, int from, int count) {
    int width = datatype.bytesPerSample() / 2;
    int best = 0;
    double least = 0;
    for (int skip = 0; skip < width; skip++) {
      double bits = bits(datatype, in, from + skip, count);
      if (skip == 0) {
        least = bits - (datatype.floats() ? FLOAT_MARGIN : INTEGER_MARGIN);
      } else if (bits < least && Double.isFinite(bits)) {
        least = bits;
        best = skip;
      }
      if (least <= 0) {
        break;
      }
    }
    return best;
  }

  /** The scatter of the exponents, and how unevenly their last bit falls. */
  private static double floatBits(double[] values) {
    double sum = 0;
    int wild = 0;
    int odd = 0;
    int last = Integer.MIN_VALUE;
    for (double value : values) {
      int exponent = Math.getExponent(value);
      if (value != 0) {
        wild += Math.abs(exponent) > WILD_EXPONENT ? 1 : 0;
        sum += last == Integer.MIN_VALUE ? 0 : Math.abs(exponent - last);
        odd += 2 * (exponent & 1) - 1;
        last = exponent;
      }
    }
    return (sum + Math.abs(odd) + WILD_EXPONENT * (double) wild) / values.length;
  }

  /**
   * The spread, in the steps that the values take. Clipped values look small when out of step, so
   * they settle it.
   */
  private static double integerBits(double[] values, int width) {
    long differences = 0;
    int clipped = 0;
    double rail = Math.scalb(0.99, 8 * width - 1);
    for (double value : values) {
      differences |= (long) (value - values[0]);
      clipped += Math.abs(value) > rail ? 1 : 0;
    }
    return differences == 0 || clipped > values.length / 10
        ? Double.NEGATIVE_INFINITY
        : Math.log(variance(values)) / Math.log(4) - Long.numberOfTrailingZeros(differences);
  }

  private static double variance(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Arrays.stream(values)
        .map(value -> (value - mean) * (value - mean))
        .average()
        .orElseThrow();
  }
}
