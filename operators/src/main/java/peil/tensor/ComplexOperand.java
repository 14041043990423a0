package peil.tensor;

import java.util.function.UnaryOperator;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;

/** A complex tensor as a pair of real ones, for which TensorFlow has every gradient. */
public record ComplexOperand(Operand<TFloat32> re, Operand<TFloat32> im) {
  /** exp(j·{@code radians}). */
  public static ComplexOperand phasor(Ops tf, Operand<TFloat32> radians) {
    return new ComplexOperand(tf.math.cos(radians), tf.math.sin(radians));
  }

  /** Applies a real linear map to both parts. */
  public ComplexOperand map(UnaryOperator<Operand<TFloat32>> linear) {
    return new ComplexOperand(linear.apply(re), linear.apply(im));
  }

  public ComplexOperand plus(Ops tf, ComplexOperand other) {
    return new ComplexOperand(tf.math.add(re, other.re), tf.math.add(im, other.im));
  }

  public ComplexOperand minus(Ops tf, ComplexOperand other) {
    return new ComplexOperand(tf.math.sub(re, other.re), tf.math.sub(im, other.im));
  }

  public ComplexOperand times(Ops tf, Operand<TFloat32> real) {
    return map(part -> tf.math.mul(part, real));
  }

  public ComplexOperand times(Ops tf, ComplexOperand other) {
    return new ComplexOperand(
        tf.math.sub(tf.math.mul(re, other.re), tf.math.mul(im, other.im)),
        tf.math.add(tf.math.mul(re, other.im), tf.math.mul(im, other.re)));
  }

  /** This over {@code other}, with {@code floor} added to |other|². */
  public ComplexOperand over(Ops tf, ComplexOperand other, Operand<TFloat32> floor) {
    Operand<TFloat32> inverse = tf.math.reciprocal(tf.math.add(other.power(tf), floor));
    return times(tf, new ComplexOperand(other.re, tf.math.neg(other.im))).times(tf, inverse);
  }

  /** The squared magnitude. */
  public Operand<TFloat32> power(Ops tf) {
    return tf.math.add(tf.math.square(re), tf.math.square(im));
  }
}
