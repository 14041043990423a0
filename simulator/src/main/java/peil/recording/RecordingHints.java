package peil.recording;

import org.jspecify.annotations.Nullable;
import peil.ofdm.Bandwidth;
import peil.ofdm.CyclicPrefix;
import peil.ofdm.Modulation;

/**
 * What is known about a recording, from its metadata or from the user; null where unknown.
 *
 * @param channel which of several interleaved channels to read, from 0
 * @param frequencyHz of its centre
 * @param offsetHz where to look for a cell, from the centre
 * @param skipBytes before the first sample
 * @param gainDb for a radio that is told its gain
 */
public record RecordingHints(
    @Nullable Datatype datatype,
    @Nullable Double sampleRateHz,
    @Nullable Integer cellId,
    @Nullable Long startSample,
    @Nullable Bandwidth bandwidth,
    @Nullable Modulation modulation,
    @Nullable Integer ports,
    @Nullable Integer channel,
    @Nullable CyclicPrefix prefix,
    @Nullable Double frequencyHz,
    @Nullable Double offsetHz,
    @Nullable Long skipBytes,
    @Nullable Double gainDb) {
  public static final RecordingHints NONE = ofSamples(null, null, null);

  /** With nothing more. */
  public RecordingHints(
      @Nullable Datatype datatype,
      @Nullable Double sampleRateHz,
      @Nullable Integer cellId,
      @Nullable Long startSample,
      @Nullable Bandwidth bandwidth,
      @Nullable Modulation modulation,
      @Nullable Integer ports,
      @Nullable Integer channel) {
    this(
        datatype,
        sampleRateHz,
        cellId,
        startSample,
        bandwidth,
        modulation,
        ports,
        channel,
        null,
        null,
        null,
        null,
        null);
  }

  /** With nothing about a cell. */
  public static RecordingHints ofSamples(
      @Nullable Datatype datatype, @Nullable Double sampleRateHz, @Nullable Double frequencyHz) {
    return new RecordingHints(
        datatype,
        sampleRateHz,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        frequencyHz,
        null,
        null,
        null);
  }

  /** These, with the others' where these have none. */
  public RecordingHints or(RecordingHints others) {
    return new RecordingHints(
        or(datatype, others.datatype),
        or(sampleRateHz, others.sampleRateHz),
        or(cellId, others.cellId),
        or(startSample, others.startSample),
        or(bandwidth, others.bandwidth),
        or(modulation, others.modulation),
        or(ports, others.ports),
        or(channel, others.channel),
        or(prefix, others.prefix),
        or(frequencyHz, others.frequencyHz),
        or(offsetHz, others.offsetHz),
        or(skipBytes, others.skipBytes),
        or(gainDb, others.gainDb));
  }

  private static <T> @Nullable T or(@Nullable T value, @Nullable T other) {
    return value != null ? value : other;
  }

  /** Whether they are enough to read raw samples. */
  boolean describesSamples() {
    return datatype != null && sampleRateHz != null;
  }
}
