package peil.job.internal.kafka;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import peil.input.internal.Excerpt;
import peil.message.BadRecordException;
import peil.model.Model;
import peil.model.StreamModel;
import peil.model.internal.ModelKey;
import peil.site.SiteFaults;

/** The newest model of each stream of one lineage, from the records of the models topic. */
public final class NewestModels {
  private final String lineage;
  private final Model startingModel;
  private final int capacity;
  private final Map<String, Entry> streams = new LinkedHashMap<>();

  /** What a stream has under each form of {@link ModelKey}. */
  private static final class Entry {
    @Nullable StreamModel withLineage;
    @Nullable StreamModel streamOnly;

    /** Whether another lineage wrote last under the stream id alone. */
    boolean superseded;
  }

  /** Past {@code capacity} streams, it forgets those that changed longest ago. */
  NewestModels(String lineage, Model startingModel, int capacity) {
    this.lineage = lineage;
    this.startingModel = startingModel;
    this.capacity = capacity;
  }

  void take(byte @Nullable [] keyBytes, byte @Nullable [] value) {
    ModelKey key = ModelKey.parse(keyBytes);
    if (key.lineage() != null && !key.lineage().equals(lineage)) {
      return;
    }
    if (value == null) {
      forget(key);
      return;
    }
    try {
      StreamModel published = StreamModel.decode(value);
      if (published.lineage().equals(lineage)) {
        Model model = published.model();
        model.require(startingModel.architecture(), startingModel.layout());
        SiteFaults.check(model.site());
        Model bounded =
            model.as(model.version(), model.parentVersion(), Excerpt.message(model.origin()));
        keep(key, new StreamModel(published.stream(), lineage, published.chosen(), bounded));
      } else if (key.lineage() == null) {
        supersede(key);
      }
    } catch (BadRecordException | IllegalArgumentException e) {
      // The old model stays. RequestFunction reports the record.
    }
  }

  private synchronized void keep(ModelKey key, StreamModel published) {
    Entry entry = Objects.requireNonNullElseGet(streams.remove(published.stream()), Entry::new);
    if (key.lineage() != null) {
      entry.withLineage = newer(entry.withLineage, published);
    } else {
      entry.streamOnly = newer(entry.streamOnly, published);
      entry.superseded = false;
    }
    streams.put(published.stream(), entry);
    if (streams.size() > capacity) {
      streams.remove(streams.keySet().iterator().next());
    }
  }

  /**
   * A tombstone without a lineage may be another job's, so it ends only what lies under its key.
   */
  private synchronized void forget(ModelKey key) {
    Entry entry = streams.get(key.stream());
    if (entry != null && key.lineage() == null && entry.withLineage != null) {
      entry.streamOnly = null;
    } else {
      streams.remove(key.stream());
    }
  }

  private synchronized void supersede(ModelKey key) {
    Entry entry = streams.get(key.stream());
    if (entry != null) {
      entry.superseded = true;
    }
  }

  private static @Nullable StreamModel newer(
      @Nullable StreamModel first, @Nullable StreamModel second) {
    return first == null || (second != null && second.model().version() >= first.model().version())
        ? second
        : first;
  }

  public synchronized @Nullable StreamModel get(String stream) {
    Entry entry = streams.get(stream);
    return entry == null ? null : newer(entry.streamOnly, entry.withLineage);
  }

  /** The newest version that no other job can erase; 0 if there is none. */
  public synchronized long versionUnderOwnKey(String stream) {
    Entry entry = streams.get(stream);
    return entry == null || entry.withLineage == null ? 0 : entry.withLineage.model().version();
  }

  /** The keys that need a tombstone, so that none of the stream's models outlasts compaction. */
  public synchronized List<ModelKey> keys(String stream) {
    Entry entry = streams.get(stream);
    ModelKey own = new ModelKey(stream, lineage);
    return entry != null && entry.streamOnly != null && !entry.superseded
        ? List.of(new ModelKey(stream, null), own)
        : List.of(own);
  }
}
