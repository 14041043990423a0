package peil.tensor;

import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import peil.ofdm.ComplexVector;

/** Two {@link Input}s of one shape, for the real and the imaginary parts. */
public final class ComplexInput implements AutoCloseable {
  private final Input re;
  private final Input im;

  public ComplexInput(Ops tf, long... shape) {
    re = new Input(tf, shape);
    im = new Input(tf, shape);
  }

  public ComplexOperand operand() {
    return new ComplexOperand(re.operand(), im.operand());
  }

  public void write(ComplexVector values, long... shape) {
    re.resize(shape).write(values.re());
    im.resize(shape).write(values.im());
  }

  public void feed(Session.Runner runner) {
    re.feed(runner);
    im.feed(runner);
  }

  @Override
  public void close() {
    re.close();
    im.close();
  }
}
