package peil.job;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import peil.score.Window;

/** A stream's current window and its idle timer. This is keyed state. */
final class OpenWindow {
  final Window totals;

  /** When the idle timer is set to go off. */
  long timerMillis;

  long lastSeenMillis;

  OpenWindow(Window totals) {
    this.totals = totals;
  }

  void write(DataOutput out) throws IOException {
    totals.write(out);
    out.writeLong(timerMillis);
    out.writeLong(lastSeenMillis);
  }

  static OpenWindow read(DataInput in) throws IOException {
    OpenWindow window = new OpenWindow(Window.read(in));
    window.timerMillis = in.readLong();
    window.lastSeenMillis = in.readLong();
    return window;
  }
}
