package peil.replay;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import peil.adaptation.AdaptationSettings;
import peil.message.DecodedFrame;
import peil.pipeline.Results;
import peil.pipeline.Summary;
import peil.pipeline.internal.LockstepResults;
import peil.receiver.ReceiverKind;
import peil.recording.Recording;
import peil.stream.DecoderSettings;

/** A recording's way through a receiver in lockstep. */
final class Replayed implements Observer, Results {
  final List<InterruptionReport> interruptions = new ArrayList<>();
  final List<Long> indices = new ArrayList<>();
  final List<String> warnings;
  final Tuning tuning;
  final Summary summary;
  final @Nullable CellReport cell;

  /** Through {@code lmmse}. */
  Replayed(Recording recording, @Nullable Path reference) throws IOException, InterruptedException {
    this(recording, reference, ReceiverKind.LMMSE, AdaptationSettings.Site.OFF);
  }

  Replayed(
      Recording recording,
      @Nullable Path reference,
      ReceiverKind receiver,
      AdaptationSettings.Site site)
      throws IOException, InterruptedException {
    try (Playback playback =
        new Playback(
            recording, new Playback.Settings(reference, 1, false, OptionalDouble.empty()), this)) {
      tuning = playback.tuning();
      MibCounter mibs = tuning.cell() == null ? null : new MibCounter(tuning.cell(), tuning.link());
      summary =
          LockstepResults.run(
              DecoderSettings.of(receiver),
              AdaptationSettings.DEFAULT.withSite(site),
              100,
              playback,
              mibs == null ? List.of(this) : List.of(this, mibs),
              () -> false);
      cell = mibs == null ? null : mibs.report();
      warnings = new ArrayList<>(playback.warnings());
      Optional.ofNullable(mibs).flatMap(MibCounter::warning).ifPresent(warnings::add);
    }
  }

  @Override
  public void interrupted(InterruptionReport interruption) {
    interruptions.add(interruption);
  }

  @Override
  public void symbols(DecodedFrame frame) {
    indices.add(frame.index());
  }
}
