package peil.job;

import java.time.Duration;
import peil.adaptation.AdaptationSettings;
import peil.receiver.ReceiverKind;
import peil.stream.DecoderSettings;

final class TestSettings {
  static final JobSettings LS =
      new JobSettings(
          "job",
          "family",
          DecoderSettings.of(ReceiverKind.LS),
          AdaptationSettings.DEFAULT,
          10,
          Duration.ofSeconds(2),
          Duration.ofHours(1),
          10,
          false);

  private TestSettings() {}
}
