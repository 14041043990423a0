package peil.recording;

import java.util.Collections;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * Where the samples lie among a data file's bytes.
 *
 * @param headers by the sample that they come before, the bytes that are no samples
 * @param sha512 of the whole file, if the metadata states it
 */
record DataLayout(
    int channels, NavigableMap<Long, Long> headers, long trailingBytes, @Nullable String sha512) {
  static final DataLayout RAW = new DataLayout(1, Collections.emptyNavigableMap(), 0, null);
}
