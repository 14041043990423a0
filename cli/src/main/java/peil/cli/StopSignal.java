package peil.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jline.utils.Signals;

/**
 * Ctrl-C as a request to finish. It replaces the JVM's own handling, whose shutdown hooks would
 * take Flink apart while it drains. A second signal ends the process at once.
 */
final class StopSignal implements BooleanSupplier, AutoCloseable {
  private static final int INTERRUPTED = 130;

  /** A wrapper such as {@code timeout} may pass on a signal that its group has also received. */
  private static final long ECHO_NANOS = 250_000_000;

  private final Terminal terminal;
  private final Map<String, Object> replaced = new HashMap<>();
  private volatile boolean requested;
  private long requestedNanos;

  StopSignal(Terminal terminal) {
    this.terminal = terminal;
    for (String signal : List.of("INT", "TERM", "HUP")) {
      replaced.put(signal, Signals.register(signal, this::handle));
    }
  }

  private synchronized void handle() {
    if (!requested) {
      requested = true;
      requestedNanos = System.nanoTime();
      terminal.warn("stopping; press Ctrl-C again to quit at once");
    } else if (System.nanoTime() - requestedNanos > ECHO_NANOS) {
      System.exit(INTERRUPTED);
    }
  }

  @Override
  public boolean getAsBoolean() {
    return requested;
  }

  @Override
  public void close() {
    replaced.forEach(Signals::unregister);
  }
}
