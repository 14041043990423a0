package peil.pipeline;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import peil.kafka.TopicReader;
import peil.message.BadRecordException;
import peil.model.Model;
import peil.model.StreamModel;
import peil.model.internal.ModelKey;

/** What the models topic holds: for each stream, a history in each lineage. */
final class ModelHistories implements TopicReader.Handler {
  /** By stream and by lineage, the one that published last at the end. */
  private final Map<String, Map<String, NavigableMap<Long, Stored>>> streams = new TreeMap<>();

  private final Predicate<StreamModel> keepWeights;

  /** One record; {@code model} is null unless its weights were asked for. */
  record Stored(ModelKey key, ModelDesk.Version version, @Nullable Model model) {}

  ModelHistories(Predicate<StreamModel> keepWeights) {
    this.keepWeights = keepWeights;
  }

  @Override
  public synchronized void accept(ConsumerRecord<byte[], byte[]> record) {
    ModelKey key = ModelKey.parse(record.key());
    if (record.value() == null) {
      expire(key);
      return;
    }
    StreamModel published;
    try {
      published = StreamModel.decode(record.value());
    } catch (BadRecordException e) {
      // The job reports it on the rejects topic.
      return;
    }
    Map<String, NavigableMap<Long, Stored>> lineages =
        streams.computeIfAbsent(published.stream(), unused -> new LinkedHashMap<>());
    NavigableMap<Long, Stored> history =
        Objects.requireNonNullElseGet(lineages.remove(published.lineage()), TreeMap::new);
    lineages.put(published.lineage(), history);
    history.put(
        published.model().version(),
        new Stored(
            key,
            ModelDesk.Version.of(published, record.timestamp()),
            keepWeights.test(published) ? published.model() : null));
  }

  /** A tombstone without a lineage may be any job's, so it ends only what lies under its key. */
  private void expire(ModelKey key) {
    Map<String, NavigableMap<Long, Stored>> lineages = streams.get(key.stream());
    if (lineages == null) {
      return;
    }
    if (key.lineage() != null) {
      lineages.remove(key.lineage());
    } else {
      lineages
          .values()
          .forEach(history -> history.values().removeIf(stored -> stored.key.equals(key)));
      lineages.values().removeIf(Map::isEmpty);
    }
  }

  /** By stream, the history that grew last, of one group or with null of any. Oldest first. */
  synchronized NavigableMap<String, List<Stored>> latest(@Nullable String group) {
    NavigableMap<String, List<Stored>> latest = new TreeMap<>();
    streams.forEach(
        (stream, lineages) ->
            lineages.forEach(
                (lineage, history) -> {
                  if (group == null || group.equals(ModelKey.group(lineage))) {
                    latest.put(stream, List.copyOf(history.values()));
                  }
                }));
    return latest;
  }

  /** The groups that have a model of one stream, or with null of any. */
  synchronized List<String> groups(@Nullable String stream) {
    return streams.entrySet().stream()
        .filter(entry -> stream == null || stream.equals(entry.getKey()))
        .flatMap(entry -> entry.getValue().keySet().stream())
        .map(ModelKey::group)
        .distinct()
        .sorted()
        .toList();
  }

  /** The keys of other single runs, for the streams that a group has a model of. */
  synchronized List<ModelKey> otherSingleRuns(String group) {
    return latest(group).keySet().stream()
        .flatMap(
            stream ->
                streams.getOrDefault(stream, Map.of()).keySet().stream()
                    .filter(
                        lineage ->
                            lineage.startsWith(ModelKey.SINGLE_RUN)
                                && !ModelKey.group(lineage).equals(group))
                    .map(lineage -> new ModelKey(stream, lineage)))
        .toList();
  }
}
