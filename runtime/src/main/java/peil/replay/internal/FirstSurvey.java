package peil.replay.internal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import peil.adaptation.Decision;
import peil.message.AdaptationEvent;
import peil.message.Frame;
import peil.pipeline.Results;
import peil.source.FrameSource;

/**
 * Holds a file back until the job has surveyed its site once. At full speed, a second of signal
 * would otherwise be over before its profile is there.
 */
public final class FirstSurvey implements Results {
  /** A survey's window is full by then. */
  private static final int FRAMES = 80;

  private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

  /** The event and the model travel apart. */
  private static final Duration MODEL_WAIT = Duration.ofMillis(200);

  private final CountDownLatch surveyed = new CountDownLatch(1);
  private volatile boolean published;

  @Override
  public void event(AdaptationEvent event) {
    if (event.event().equals(Decision.Kind.SURVEYED.label())) {
      published = event.modelVersion() > 1;
      surveyed.countDown();
    }
  }

  /** The same frames, with one pause. */
  public FrameSource pacing(FrameSource frames) {
    return new FrameSource() {
      private long count;

      @Override
      public @Nullable Frame next() throws IOException {
        Frame frame = frames.next();
        if (frame != null && count++ == FRAMES) {
          await();
        }
        return frame;
      }
    };
  }

  private void await() throws InterruptedIOException {
    try {
      if (surveyed.await(LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS) && published) {
        Thread.sleep(MODEL_WAIT.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}
