package peil.tail.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import peil.message.Json;

/** What a record holds: {@code detail} in a few words, and {@code json} as one line. */
record Content(String type, @Nullable String stream, String detail, Supplier<String> json) {
  /** Enough of a job's id to tell the jobs on a topic apart. */
  static String job(String id) {
    return "job " + id.substring(0, Math.min(4, id.length()));
  }

  static Content of(String type, String stream, String detail, Supplier<Record> fields) {
    return new Content(type, stream, detail, () -> Json.write(type, fields.get()));
  }
}
