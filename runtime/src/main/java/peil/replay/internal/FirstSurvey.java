package peil.replay.internal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import peil.job.internal.SurveyedStreams;
import peil.message.Frame;
import peil.source.FrameSource;

/**
 * A file's frames, with one pause for each stream until the job has surveyed its site. At full
 * speed, a second of signal would otherwise be over before its profile is there.
 */
public final class FirstSurvey implements FrameSource {
  /** A survey's window is full by then. */
  private static final int FRAMES = 80;

  private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

  /** For a new model's way through Kafka. */
  private static final Duration MODEL_WAIT = Duration.ofMillis(300);

  private final FrameSource frames;
  private final String job;
  private final Map<String, Long> counts = new HashMap<>();

  /** For a job in this JVM. */
  public FirstSurvey(FrameSource frames, String job) {
    this.frames = frames;
    this.job = job;
  }

  @Override
  public @Nullable Frame next() throws IOException {
    Frame frame = frames.next();
    if (frame != null && counts.merge(frame.stream(), 1L, Long::sum) == FRAMES + 1) {
      await(frame.stream());
    }
    return frame;
  }

  private void await(String stream) throws InterruptedIOException {
    try {
      if (SurveyedStreams.await(job, stream)
              .completeOnTimeout(0L, LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS)
              .join()
          > 1) {
        Thread.sleep(MODEL_WAIT.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}
