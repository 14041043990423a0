package peil.replay;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import peil.ofdm.ComplexVector;
import peil.ofdm.Oscillator;
import peil.recording.Datatype;
import peil.recording.Recording;
import peil.recording.RecordingHints;
import peil.recording.RecordingWriter;
import peil.recording.SampleReader;
import peil.sampling.Resampler;
import peil.sampling.SampleWindow;
import peil.scenario.Scenario;
import peil.scenario.ScenarioReader;

/** A simulated stream's samples, for a test to damage and to save. */
final class Radio {
  final ComplexVector samples;
  final double rateHz;
  final Path reference;
  private final Path folder;

  /** From a stream's keys and its segments' in YAML. */
  Radio(Path folder, String stream, String... segments) throws IOException {
    this.folder = Files.createTempDirectory(folder, "radio");
    Scenario scenario =
        ScenarioReader.parse(
            "test",
            "streams: [{id: a, "
                + stream
                + ", segments: [{"
                + String.join("}, {", segments)
                + "}]}]");
    Recording recording =
        Recording.open(
            RecordingWriter.write(scenario, this.folder.resolve("a")).get(0), RecordingHints.NONE);
    rateHz = recording.sampleRateHz();
    samples = new ComplexVector((int) recording.samples().orElseThrow());
    try (SampleReader reader = recording.read()) {
      reader.read(samples);
    }
    reference = this.folder.resolve("a.symbols");
  }

  /** At a quarter of full scale. */
  static byte[] bytes(ComplexVector samples, String datatype) {
    ByteBuffer out = ByteBuffer.allocate(8 * samples.length()).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < 2 * samples.length(); i++) {
      float value = 0.25f * (i % 2 == 0 ? samples.re() : samples.im())[i / 2];
      float clipped = Math.max(-0.99f, Math.min(0.99f, value));
      switch (datatype) {
        case "cu8" -> out.put((byte) Math.round(127.5f + 128 * clipped));
        case "ci16_le" -> out.putShort((short) Math.round(32768 * clipped));
        default -> out.putFloat(value);
      }
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  static byte[] without(byte[] bytes, int from, int count) {
    return ByteBuffer.allocate(bytes.length - count)
        .put(bytes, 0, from)
        .put(bytes, from + count, bytes.length - from - count)
        .array();
  }

  /** Moves part of some samples up in frequency. */
  static void shift(ComplexVector samples, int from, int to, double cyclesPerSample) {
    ComplexVector tone = new ComplexVector(samples.length());
    Oscillator.fill(tone, 0, 2 * Math.PI * cyclesPerSample);
    tone.multiply(samples);
    tone.copyTo(from, samples, from, to - from);
  }

  /** At another rate, and so far from the centre. */
  ComplexVector widened(double otherHz, double offsetHz) throws IOException {
    ComplexVector wide = new ComplexVector((int) (samples.length() * otherHz / rateHz));
    try (SampleReader reader = Recording.open(folder.resolve("a"), RecordingHints.NONE).read()) {
      new Resampler(rateHz, otherHz, 0.35 * rateHz)
          .read(new SampleWindow(reader), 0, rateHz / otherHz, 0, wide);
    }
    shift(wide, 0, wide.length(), offsetHz / otherHz);
    return wide;
  }

  Recording raw(byte[] bytes, String datatype, RecordingHints more) throws IOException {
    return Recording.open(
        Files.write(folder.resolve("raw"), bytes),
        more.or(RecordingHints.ofSamples(Datatype.parse(datatype), rateHz, null)));
  }

  Recording raw(ComplexVector values, RecordingHints more) throws IOException {
    return raw(bytes(values, "cf32_le"), "cf32_le", more);
  }

  /** With further global keys and the captures, in JSON with single quotes. */
  Recording sigmf(byte[] floats, String global, String captures) throws IOException {
    Files.write(folder.resolve("b.sigmf-data"), floats);
    return Recording.open(
        Files.writeString(
            folder.resolve("b.sigmf-meta"),
            ("{'global': {'core:datatype': 'cf32_le', 'core:sample_rate': "
                    + rateHz
                    + global
                    + "}, 'captures': ["
                    + captures
                    + "]}")
                .replace('\'', '"')),
        RecordingHints.NONE);
  }
}
