package peil.recording;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import peil.ofdm.ComplexVector;

/** A complex SigMF datatype, such as {@code cf32_le}, {@code ci16_be} or {@code cu8}. */
public final class Datatype {
  private static final Pattern NAME =
      Pattern.compile("([cr])(?:([iu])8(?:_[lb]e)?|(f32|f64|[iu]16|[iu]32)(_[lb]e))");

  private final String name;
  private final char kind;
  private final int bits;
  private final ByteOrder order;

  private Datatype(String name, char kind, int bits) {
    this.name = name;
    this.kind = kind;
    this.bits = bits;
    order = name.endsWith("_be") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  public static Datatype parse(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT);
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is not a datatype; use ci8, cu8, or one of cf32, cf64, ci16, cu16, ci32, cu32"
              + " with _le or _be");
    }
    if (parts.group(1).equals("r")) {
      throw new IllegalArgumentException(
          name
              + " is real-valued, and the receiver needs complex (IQ) samples; if they are pairs of"
              + " I and Q, give --datatype c"
              + name.substring(1));
    }
    return new Datatype(
        name, name.charAt(1), parts.group(2) != null ? 8 : Integer.parseInt(name.substring(2, 4)));
  }

  int bytesPerSample() {
    return bits / 4;
  }

  /** Whether 16-bit integers hold these samples exactly. */
  boolean fitsInt16() {
    return bits == 8 || (bits == 16 && kind == 'i');
  }

  /** Decodes one of some interleaved channels into part of a vector. Integers are scaled to ±1. */
  void decode(byte[] bytes, int channel, int channels, ComplexVector samples, int at, int count) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(order);
    for (int n = 0; n < count; n++) {
      in.position((n * channels + channel) * bytesPerSample());
      samples.set(at + n, next(in), next(in));
    }
  }

  private float next(ByteBuffer in) {
    if (kind == 'f') {
      return bits == 32 ? in.getFloat() : (float) in.getDouble();
    }
    long value = bits == 8 ? in.get() : bits == 16 ? in.getShort() : in.getInt();
    long half = 1L << (bits - 1);
    // Unsigned samples have their zero midway between the two middle codes.
    return (float) ((kind == 'u' ? (value & (2 * half - 1)) - half + 0.5 : value) / half);
  }

  @Override
  public String toString() {
    return name;
  }
}
