package peil.frontend.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import peil.linear.Matrices;
import peil.ofdm.Bandwidth;
import peil.ofdm.ComplexVector;
import peil.ofdm.OfdmTransform;

class WideFftTest {
  @ParameterizedTest
  @EnumSource
  void itAgreesWithJTransforms(Bandwidth bandwidth) {
    Random random = new Random(1);
    ComplexVector body =
        Matrices.phasors(1, bandwidth.fftSize(), (unused, n) -> 7 * random.nextDouble());
    ComplexVector expected = new ComplexVector(bandwidth.subcarriers());
    ComplexVector found = expected.copy();
    new OfdmTransform(bandwidth).demodulate(body, expected);
    ComplexVector back = body.copy();
    ComplexVector expectedBack = body.copy();
    new OfdmTransform(bandwidth).modulate(expected, expectedBack);
    new WideFft(bandwidth).modulate(expected, back);
    assertThat(back.re()).containsExactly(expectedBack.re(), within(1e-5f));
    assertThat(back.im()).containsExactly(expectedBack.im(), within(1e-5f));
    new WideFft(bandwidth).demodulate(body, found);
    assertThat(found.re()).containsExactly(expected.re(), within(1e-5f));
    assertThat(found.im()).containsExactly(expected.im(), within(1e-5f));
  }
}
