package peil.job.internal.function;

import java.time.Duration;
import peil.adaptation.AdaptationSettings;
import peil.job.JobSettings;
import peil.receiver.ReceiverKind;
import peil.stream.DecoderSettings;

public final class TestSettings {
  public static final JobSettings LS =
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
