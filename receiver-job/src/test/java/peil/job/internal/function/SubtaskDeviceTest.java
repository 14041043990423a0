package peil.job.internal.function;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.flink.api.common.externalresource.ExternalResourceInfo;
import org.junit.jupiter.api.Test;

class SubtaskDeviceTest {
  private record Gpu(String index) implements ExternalResourceInfo {
    @Override
    public Optional<String> getProperty(String key) {
      return key.equals("index") ? Optional.of(index) : Optional.empty();
    }

    @Override
    public Collection<String> getKeys() {
      return List.of("index");
    }
  }

  @Test
  void subtasksShareTheGpusThatFlinkGrantedInTurn() {
    Set<Gpu> granted = Set.of(new Gpu("5"), new Gpu("2"));
    assertThat(
            IntStream.range(0, 3)
                .map(subtask -> SubtaskDevice.granted(granted, subtask).orElseThrow()))
        .containsExactly(2, 5, 2);
    assertThat(SubtaskDevice.granted(Set.of(), 0)).isEmpty();
  }
}
