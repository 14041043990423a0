package peil.job.internal.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import peil.score.Window;

/** A stream's current window and its idle timer. This is keyed state. */
public final class OpenWindow {
  public final Window totals;

  /** When the idle timer is set to go off. */
  public long timerMillis;

  public long lastSeenMillis;

  public OpenWindow(Window totals) {
    this.totals = totals;
  }

  public void write(DataOutput out) throws IOException {
    totals.write(out);
    out.writeLong(timerMillis);
    out.writeLong(lastSeenMillis);
  }

  public static OpenWindow read(DataInput in) throws IOException {
    OpenWindow window = new OpenWindow(Window.read(in));
    window.timerMillis = in.readLong();
    window.lastSeenMillis = in.readLong();
    return window;
  }
}
