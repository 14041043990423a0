package peil.job.internal.kafka;

import java.io.IOException;
import java.util.List;
import peil.job.JobSettings;
import peil.kafka.TopicReader;

/**
 * The newest model of each stream, read from the models topic by the subtask itself.
 *
 * <p>A Flink broadcast would cut the chain from the source to the receiver, so every frame would be
 * serialised once more. After a failure it would also rewind with the checkpoint, and frames would
 * be decoded with a version that had already been replaced. This feed reads to the end first.
 */
public final class ModelFeed implements AutoCloseable {
  private final NewestModels models;
  private final TopicReader reader;

  /** Returns when it has every model that was published before. */
  public ModelFeed(ModelTopic topic, JobSettings settings, int parallelism)
      throws IOException, InterruptedException {
    // Twice the limit leaves room for streams that an earlier job left behind.
    NewestModels newest =
        new NewestModels(
            topic.lineage(),
            settings.decoder().startingModel().orElseThrow(),
            2 * settings.maxStreams() * parallelism);
    models = newest;
    reader =
        new TopicReader(
            topic.client(),
            List.of(topic.name()),
            TopicReader.From.OLDEST,
            record -> newest.take(record.key(), record.value()));
    try {
      reader.catchUp();
    } catch (IOException | InterruptedException e) {
      reader.close();
      throw e;
    }
  }

  public void checkAlive() throws IOException {
    reader.checkAlive();
  }

  public NewestModels models() {
    return models;
  }

  @Override
  public void close() {
    reader.close();
  }
}
