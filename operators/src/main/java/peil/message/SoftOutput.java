package peil.message;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import peil.ofdm.ComplexVector;

/**
 * What a channel decoder needs from one frame.
 *
 * @param equalized X̂ at each data element: its real part, then its imaginary part
 * @param llrs ln(P(0)/P(1)) for bits b0…b(n−1) of each data element
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record SoftOutput(float[] equalized, float[] llrs) {
  /** Copies the equalised symbols. */
  public static SoftOutput of(ComplexVector equalized, float[] llrs) {
    float[] pairs = new float[2 * equalized.length()];
    for (int i = 0; i < equalized.length(); i++) {
      pairs[2 * i] = equalized.re()[i];
      pairs[2 * i + 1] = equalized.im()[i];
    }
    return new SoftOutput(pairs, llrs);
  }

  static ByteString bytes(float[] values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values);
    return UnsafeByteOperations.unsafeWrap(bytes.array());
  }

  static float[] floats(ByteString bytes) {
    float[] values = new float[bytes.size() / Float.BYTES];
    bytes.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(values);
    return values;
  }
}
