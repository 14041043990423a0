package peil.recording;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import peil.ofdm.ComplexVector;

/**
 * A complex SigMF datatype, such as {@code cf32_le}, {@code ci16_be} or {@code cu8}. A radio's word
 * for one, such as {@code sc16}, means little-endian.
 */
public final class Datatype {
  private static final Pattern NAME =
      Pattern.compile("([cr])(?:([iu])8(?:_[lb]e)?|(f32|f64|[iu]16|i24|[iu]32)(_[lb]e))");

  /** What UHD, SoapySDR, bladeRF and NumPy write for the first letters. */
  private static final Map<String, String> SPELLINGS =
      Map.of(
          "^(sc|cs)(?=\\d)",
          "ci",
          "^uc(?=\\d)",
          "cu",
          "^fc(?=\\d)",
          "cf",
          "^complex64$",
          "cf32",
          "^complex128$",
          "cf64",
          "(?<=16)_?q11$",
          "");

  private final String name;
  private final char kind;
  private final int bits;
  private final ByteOrder order;

  /** Of an integer, that full scale takes. */
  private final int filledBits;

  private Datatype(String name, char kind, int bits, int filledBits) {
    this.filledBits = filledBits;
    this.name = name;
    this.kind = kind;
    this.bits = bits;
    order = name.endsWith("_be") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  public static Datatype parse(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT);
    for (Map.Entry<String, String> spelling : SPELLINGS.entrySet()) {
      name = name.replaceFirst(spelling.getKey(), spelling.getValue());
    }
    name += name.matches("[cr][fiu]\\d\\d") ? "_le" : "";
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is not a datatype; use ci8, cu8, or one of cf32, cf64, ci16, cu16, ci32, cu32"
              + " with _le or _be, or a radio's word such as sc16, cs8 or fc32");
    }
    if (parts.group(1).equals("r")) {
      throw new IllegalArgumentException(
          name
              + " is real-valued, and the receiver needs complex (IQ) samples; if they are pairs of"
              + " I and Q, give --datatype c"
              + name.substring(1));
    }
    int bits = parts.group(2) != null ? 8 : Integer.parseInt(name.substring(2, 4));
    return new Datatype(name, name.charAt(1), bits, bits);
  }

  /** The same, for integers whose full scale takes fewer bits. */
  Datatype filling(int fewerBits) {
    return new Datatype(name, kind, bits, fewerBits);
  }

  boolean floats() {
    return kind == 'f';
  }

  /** SigMF has no name for 24 bits. */
  boolean inSigmf() {
    return bits != 24;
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
    ByteBuffer in = view(bytes);
    double scale = floats() ? 1 : Math.scalb(1.0, 1 - filledBits);
    for (int n = 0; n < count; n++) {
      int from = (n * channels + channel) * bytesPerSample();
      samples.set(
          at + n, (float) (scale * value(in, from)), (float) (scale * value(in, from + bits / 8)));
    }
  }

  ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(order);
  }

  /** A real or an imaginary part, unscaled. */
  double value(ByteBuffer in, int at) {
    if (floats()) {
      return bits == 32 ? in.getFloat(at) : in.getDouble(at);
    }
    long value =
        switch (bits) {
          case 8 -> in.get(at);
          case 16 -> in.getShort(at);
          case 24 ->
              order == ByteOrder.LITTLE_ENDIAN
                  ? in.getShort(at + 1) << 8 | (in.get(at) & 0xff)
                  : in.getShort(at) << 8 | (in.get(at + 2) & 0xff);
          default -> in.getInt(at);
        };
    long half = 1L << (bits - 1);
    // Unsigned samples have their zero midway between the two middle codes.
    return kind == 'u' ? (value & (2 * half - 1)) - half + 0.5 : value;
  }

  @Override
  public String toString() {
    return name;
  }
}
