package peil.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import peil.ofdm.ComplexVector;
import peil.ofdm.Modulation;
import peil.receiver.Decoded;

class ScoreTest {
  @Test
  void errorsAreCountedInSymbolsAndBits() {
    ComplexVector equalized = new ComplexVector(4);
    Decoded decoded = new Decoded(new byte[] {0, 1, 2, 3}, equalized, 0, 0, null, null, null);
    Score score = Score.of(decoded, new byte[] {0, 1, 3, 0}, Modulation.QPSK);
    assertThat(score.ser()).isEqualTo(2 / 4.0);
    assertThat(score.ber()).isEqualTo(3 / 8.0);
    assertThat(score.evm())
        .as("the error of X̂ = 0 is the symbol itself")
        .isCloseTo(1, within(1e-9));
  }
}
