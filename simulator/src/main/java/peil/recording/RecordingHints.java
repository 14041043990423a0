package peil.recording;

import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.Modulation;

/**
 * What is known about a recording, from its metadata or from the user; null where unknown.
 *
 * @param channel which of several interleaved channels to read, from 0
 */
public record RecordingHints(
    @Nullable Datatype datatype,
    @Nullable Double sampleRateHz,
    @Nullable Integer cellId,
    @Nullable Long startSample,
    @Nullable Bandwidth bandwidth,
    @Nullable Modulation modulation,
    @Nullable Integer ports,
    @Nullable Integer channel) {
  public static final RecordingHints NONE =
      new RecordingHints(null, null, null, null, null, null, null, null);
}
