package peil.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import peil.ofdm.ComplexVector;
import peil.ofdm.Modulation;

class KernelsTest {
  private static float[] random(int length) {
    Random random = new Random(length);
    return Matrices.of(1, length, (row, column) -> random.nextGaussian());
  }

  @Test
  void theTestsRunOnTheVectorApi() {
    assertThat(Kernels.vectorised()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"1, 3, 5", "4, 4, 16", "5, 7, 17", "8, 80, 33", "14, 8, 649", "6, 9, 150"})
  void bothProductsAreTheTextbookOneAndAgreeToTheBit(int rows, int inner, int columns) {
    float[] a = random(rows * inner);
    float[] b = random(inner * columns);
    float[] fast = random(rows * columns);
    float[] plain = new float[fast.length];
    Kernels.best().multiply(a, b, fast, rows, inner, columns);
    new PlainKernels().multiply(a, b, plain, rows, inner, columns);
    assertThat(fast)
        .isEqualTo(plain)
        .containsExactly(
            Matrices.of(
                rows,
                columns,
                (r, c) ->
                    IntStream.range(0, inner)
                        .mapToDouble(i -> a[r * inner + i] * b[i * columns + c])
                        .sum()),
            within(1e-4f));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 32})
  void bothButterfliesAddAndTurnTheHalvesOfEachBlock(int half) {
    for (Kernels kernels : List.of(Kernels.best(), new PlainKernels())) {
      ComplexVector values = new ComplexVector(4 * half);
      ComplexVector byJ = new ComplexVector(half);
      Arrays.fill(byJ.im(), 1);
      IntStream.range(0, 4 * half).forEach(i -> values.set(i, i, 0));
      kernels.butterflies(values, byJ);
      assertThat(values.re())
          .containsExactly(
              Matrices.of(1, 4 * half, (unused, i) -> i / half % 2 == 0 ? 2 * i + half : 0),
              within(0f));
      assertThat(values.im())
          .containsExactly(
              Matrices.of(1, 4 * half, (unused, i) -> i / half % 2 == 0 ? 0 : -half), within(0f));
    }
  }

  @ParameterizedTest
  @EnumSource
  void bothDecideForTheNearestSymbolAndMeasureTheDistanceToIt(Modulation modulation) {
    ComplexVector points = new ComplexVector(4096);
    System.arraycopy(random(4096), 0, points.re(), 0, 4096);
    System.arraycopy(random(4097), 0, points.im(), 0, 4096);
    byte[] nearest = new byte[points.length()];
    double error = 0;
    double reference = 0;
    for (int i = 0; i < nearest.length; i++) {
      double least = Double.MAX_VALUE;
      for (int symbol = 0; symbol < modulation.order(); symbol++) {
        double distance =
            Math.hypot(
                points.re()[i] - modulation.re((byte) symbol),
                points.im()[i] - modulation.im((byte) symbol));
        nearest[i] = distance < least ? (byte) symbol : nearest[i];
        least = Math.min(least, distance);
      }
      error += least * least;
      reference += Math.pow(Math.hypot(modulation.re(nearest[i]), modulation.im(nearest[i])), 2);
    }
    for (Kernels kernels : List.of(Kernels.best(), new PlainKernels())) {
      assertThat(kernels.decide(modulation, points, points.copy())).isEqualTo(nearest);
      Kernels.Energies energies = kernels.energies(modulation, points, nearest);
      assertThat(energies.error() / error).isCloseTo(1, within(1e-5));
      assertThat(energies.reference() / reference).isCloseTo(1, within(1e-5));
    }
  }

  @Test
  void aPointFarOutsideIsDecidedForItsCorner() {
    ComplexVector points = new ComplexVector(32);
    Arrays.fill(points.re(), 1e30f);
    Arrays.fill(points.im(), -1e30f);
    assertThat(Kernels.best().decide(Modulation.QAM16, points, points.copy())).containsOnly(0b0111);
  }

  @Test
  void bothUnpackSignedPairs() {
    for (Kernels kernels : List.of(Kernels.best(), new PlainKernels())) {
      ComplexVector values = new ComplexVector(33);
      kernels.unpack(Arrays.copyOf(new int[] {0x80007fff, 0x0002ffff}, 32), 0.5f, values, 1);
      assertThat(values.re()).startsWith(0f, 16383.5f, -0.5f, 0f);
      assertThat(values.im()).startsWith(0f, -16384f, 1f, 0f);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 70, 333})
  void bothDotProductsAreTheTextbookOne(int length) {
    float[] a = random(length);
    float[] b = random(length + 1);
    float expected = (float) IntStream.range(3, length).mapToDouble(i -> a[i] * b[i]).sum();
    assertThat(Kernels.best().dot(a, b, 3, length)).isCloseTo(expected, within(1e-4f));
    assertThat(new PlainKernels().dot(a, b, 3, length)).isCloseTo(expected, within(1e-4f));
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 70, 333})
  void bothFiltersAreTheTextbookOneAndAgreeToTheBit(int length) {
    float[] input = random(length);
    float[] taps = {0.5f, -2, 3};
    float[] fast = new float[length];
    float[] plain = new float[length];
    Kernels.best().oddFilter(input, taps, fast);
    new PlainKernels().oddFilter(input, taps, plain);
    assertThat(fast)
        .isEqualTo(plain)
        .containsExactly(
            Matrices.of(
                1,
                length,
                (unused, i) ->
                    i < 3 || i >= length - 3
                        ? 0
                        : IntStream.rangeClosed(1, 3)
                            .mapToDouble(q -> taps[q - 1] * (input[i + q] - input[i - q]))
                            .sum()),
            within(1e-4f));
  }

  @ParameterizedTest
  @CsvSource({"QPSK, 3, 10", "QAM16, 5, 70", "QAM256, 0, 64"})
  void bothSoftDecisionsAreNearTheExactExpectation(Modulation modulation, int from, int to) {
    ComplexVector values = new ComplexVector(80);
    System.arraycopy(random(160), 0, values.re(), 0, 80);
    System.arraycopy(random(160), 80, values.im(), 0, 80);
    float spacing = modulation.spacing();
    float precision = 8 / (spacing * spacing);
    for (Kernels kernels : List.of(Kernels.best(), new PlainKernels())) {
      ComplexVector means = new ComplexVector(80);
      float[] variances = new float[80];
      kernels.soften(
          modulation.levels(),
          spacing,
          values,
          Matrices.of(1, 80, (row, i) -> precision),
          from,
          to,
          means,
          variances);
      for (int i = 0; i < 80; i++) {
        double[] sums = new double[3];
        for (int symbol = 0; symbol < modulation.order(); symbol++) {
          double re = modulation.re((byte) symbol);
          double im = modulation.im((byte) symbol);
          double nearest =
              Math.hypot(modulation.offLevel(values.re()[i]), modulation.offLevel(values.im()[i]));
          double weight =
              Math.exp(
                  precision
                      * (nearest * nearest
                          - Math.pow(Math.hypot(values.re()[i] - re, values.im()[i] - im), 2)));
          sums[0] += weight;
          sums[1] += weight * re;
          sums[2] += weight * im;
        }
        boolean inside = i >= from && i < to;
        assertThat((double) means.re()[i])
            .isCloseTo(inside ? sums[1] / sums[0] : 0, within(0.05 * spacing));
        assertThat((double) means.im()[i])
            .isCloseTo(inside ? sums[2] / sums[0] : 0, within(0.05 * spacing));
        assertThat(variances[i]).isBetween(-1e-6f, inside ? spacing * spacing / 2 : 0);
      }
    }
  }

  private static ComplexVector complex(int length, int seed) {
    Random random = new Random(seed);
    return Matrices.phasors(1, length, (row, column) -> 7 * random.nextDouble());
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 32})
  void twoStagesAtOnceAreTheSameToTheBit(int quarter) {
    ComplexVector fused = complex(8 * quarter, 1);
    ComplexVector apart = fused.copy();
    Kernels.best().butterflies(fused, complex(2 * quarter, 2), complex(quarter, 3));
    Kernels.best().butterflies(apart, complex(2 * quarter, 2));
    Kernels.best().butterflies(apart, complex(quarter, 3));
    assertThat(fused).usingRecursiveComparison().isEqualTo(apart);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5, 53})
  void bothAddAndCorrelateAtAnyOffset(int count) {
    for (Kernels kernels : List.of(Kernels.best(), new PlainKernels())) {
      ComplexVector values = complex(70, 1);
      ComplexVector sum = new ComplexVector(70);
      kernels.addScaled(values, 3, 2, -1, sum, 11, count);
      // The values have unit magnitude, so each product with its own multiple is the factor.
      ComplexVector found = new ComplexVector(1);
      kernels.correlate(sum, 11, values, 3, count, found, 0);
      assertThat(new float[] {found.re()[0], found.im()[0], (float) sum.energy()})
          .containsExactly(new float[] {2 * count, -count, 5 * count}, within(1e-3f));
    }
  }
}
