package peil.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import peil.input.BadInputException;
import peil.input.TextFile;
import peil.message.BadRecordException;
import peil.message.Frame;
import peil.message.FrameCodec;
import peil.model.ModelCodec;
import peil.model.ModelRequest;
import peil.model.StreamModel;
import peil.ofdm.ComplexVector;
import peil.receiver.ReceiverKind;
import peil.recording.GnuRadioMessages;
import peil.recording.Recording;
import peil.recording.RecordingHints;
import peil.recording.SampleReader;
import peil.scenario.Scenario;
import peil.scenario.ScenarioReader;
import peil.score.Totals;
import peil.source.FrameSource;
import peil.stream.DecoderSettings;
import peil.stream.FrameDecoder;
import peil.tensor.Device;

/**
 * A target for Jazzer: any bytes must be read, or refused with the reader's own exception. The
 * property {@code reader} picks one; docs/architecture.md has the command.
 */
public final class Readers {
  private static final String READER = System.getProperty("reader", "frame");
  private static Path folder;

  private Readers() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    try {
      switch (READER) {
        case "frame" -> frame(FrameCodec.decode(bytes));
        case "model" -> model(bytes);
        case "scenario" -> scenario(ScenarioReader.parse("fuzz", TextFile.decode(bytes)));
        case "sigmf" -> recording("a.sigmf-meta", bytes);
        case "archive" -> recording("b.sigmf", bytes);
        case "wav" -> recording("c.wav", bytes);
        case "sdriq" -> recording("d.sdriq", bytes);
        case "compressed" -> recording("e_2Msps.cs16.gz", bytes);
        case "zip" -> recording("f.zip", bytes);
        case "zmq" -> GnuRadioMessages.read(bytes);
        default -> throw new AssertionError(READER);
      }
    } catch (BadRecordException | BadInputException refused) {
      // As it should be.
    }
  }

  private static void frame(Frame frame) {
    try (FrameDecoder decoder = new FrameDecoder(DecoderSettings.of(ReceiverKind.LS), Device.CPU)) {
      decoder.decode(
          List.of(frame),
          any -> null,
          (i, decoded, scores) -> {
            Totals totals = scores.get().get(0);
            assertThat(
                    totals.labelled().errorEnergy()
                        + totals.unlabelled().errorEnergy()
                        + totals.cfoSumHz())
                .isFinite();
          });
    }
  }

  private static void model(byte[] bytes) throws BadRecordException {
    try {
      ReceiverKind.PEIL_WIENER.check(ModelCodec.decode(bytes));
    } catch (IllegalArgumentException refused) {
      ModelRequest.decode(StreamModel.decode(bytes).encode());
    }
  }

  private static void scenario(Scenario scenario) throws IOException {
    try (FrameSource frames = new Scenario(1, scenario.streams().subList(0, 1)).open()) {
      assertThat(frames.next()).isNotNull();
    }
  }

  private static void recording(String name, byte[] bytes) throws IOException {
    if (folder == null) {
      folder = Files.createTempDirectory(Path.of("."), "fuzz");
      Files.write(folder.resolve("a.sigmf-data"), new byte[999]);
    }
    try (SampleReader reader =
        Recording.open(Files.write(folder.resolve(name), bytes), RecordingHints.NONE)
            .read()
            .realigning()) {
      reader.read(new ComplexVector(4096));
    }
  }
}
