package peil.cell;

import org.apache.commons.math3.complex.Complex;
import peil.ofdm.CyclicPrefix;

/**
 * How a signal turns through time, which shows the CFO that is left.
 *
 * @param rows each row of pilots against the one before, which lies on other subcarriers
 * @param slots each against the one a slot before, on the same
 * @param prefixes each symbol's end against its cyclic prefix
 */
record Turns(Complex rows, Complex slots, Complex prefixes) {
  static final Turns NONE = new Turns(Complex.ZERO, Complex.ZERO, Complex.ZERO);

  Turns plus(Turns other, double weight) {
    return new Turns(
        rows.add(other.rows.multiply(weight)),
        slots.add(other.slots.multiply(weight)),
        prefixes.add(other.prefixes.multiply(weight)));
  }

  /**
   * The rows reach further, and through faster fading. But a path 11 µs late turns them by half a
   * circle, and not the slots.
   */
  double hertz(CyclicPrefix prefix) {
    boolean echo =
        rows.getReal() < slots.getReal() / 2 && slots.getReal() > Math.abs(slots.getImaginary());
    return (echo ? slots : rows).getArgument()
        / (2
            * Math.PI
            * (prefix.centreSeconds(prefix.pilotSymbol(echo ? 2 : 1)) - prefix.centreSeconds(0)));
  }
}
