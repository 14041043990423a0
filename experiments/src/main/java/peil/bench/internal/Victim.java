package peil.bench.internal;

import java.util.Locale;

/** A kind of process to kill. The first three are parts of a cluster; the last holds them all. */
public enum Victim {
  TASKMANAGER,
  JOBMANAGER,
  BROKER,
  RECEIVE;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
