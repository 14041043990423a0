package peil.job.internal.function;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class PartitionCheckTest {
  private final PartitionCheck check = new PartitionCheck();

  @Test
  void aStreamThatBeginsAgainElsewhereIsNotSpread() {
    assertThat(
            List.of(
                check.otherPartition("a", 0, 1),
                check.otherPartition("a", 1, 1),
                check.otherPartition("b", 5, 2),
                check.otherPartition("a", 0, 3)))
        .containsOnly(OptionalInt.empty());
  }

  @Test
  void aBacklogIsSpreadEvenIfItsFirstFrameIsReadLast() {
    assertThat(check.otherPartition("a", 1, 1)).isEmpty();
    assertThat(check.otherPartition("a", 0, 0)).hasValue(1);
  }
}
