package peil.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import peil.kafka.TopicReader;
import peil.message.BadRecordException;
import peil.model.Model;
import peil.model.StreamModel;

/**
 * The newest model of each stream, read from the models topic by the subtask itself.
 *
 * <p>A Flink broadcast would cut the chain from the source to the receiver, so every frame would be
 * serialised once more. After a failure it would also rewind with the checkpoint, and frames would
 * be decoded with a version that had already been replaced. This feed reads to the end first.
 */
final class ModelFeed implements AutoCloseable {
  private final String lineage;
  private final Model startingModel;
  private final int capacity;
  private final Map<String, StreamModel> newest = new LinkedHashMap<>();
  private final TopicReader reader;

  /** Returns when it has every model that was published before. */
  ModelFeed(KafkaEndpoints kafka, JobSettings settings, int parallelism)
      throws IOException, InterruptedException {
    lineage = settings.lineage();
    startingModel = settings.decoder().startingModel().orElseThrow();
    // Twice the limit leaves room for streams that an earlier job left behind.
    capacity = 2 * settings.maxStreams() * parallelism;
    reader =
        new TopicReader(
            kafka.client(), List.of(kafka.topics().models()), TopicReader.From.OLDEST, this::take);
    try {
      reader.catchUp();
    } catch (IOException | InterruptedException e) {
      reader.close();
      throw e;
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      if (record.key() != null) {
        forget(new String(record.key(), UTF_8));
      }
      return;
    }
    try {
      StreamModel published = StreamModel.decode(record.value());
      if (published.lineage().equals(lineage)) {
        published.model().require(startingModel.architecture(), startingModel.layout());
        keep(published);
      }
    } catch (BadRecordException | IllegalArgumentException e) {
      // The old model stays. RequestFunction reports the record.
    }
  }

  private synchronized void keep(StreamModel published) {
    StreamModel old = newest.get(published.stream());
    if (old == null || old.model().version() <= published.model().version()) {
      newest.remove(published.stream());
      newest.put(published.stream(), published);
      if (newest.size() > capacity) {
        newest.remove(newest.keySet().iterator().next());
      }
    }
  }

  private synchronized void forget(String stream) {
    newest.remove(stream);
  }

  void checkAlive() throws IOException {
    reader.checkAlive();
  }

  synchronized @Nullable StreamModel get(String stream) {
    return newest.get(stream);
  }

  @Override
  public void close() {
    reader.close();
  }
}
