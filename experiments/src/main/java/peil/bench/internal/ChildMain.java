package peil.bench.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Runs another main class, and ends when its parent does, even one that was killed. */
public final class ChildMain {
  private ChildMain() {}

  /** Takes the class's name, then its arguments. */
  public static void main(String[] args) throws ReflectiveOperationException {
    Thread waiter =
        new Thread(
            () -> {
              try {
                // The parent holds the other end of this pipe.
                System.in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException closed) {
                // The same as its end.
              }
              Runtime.getRuntime().halt(1);
            },
            "peil-parent-waiter");
    waiter.setDaemon(true);
    waiter.start();
    Class.forName(args[0])
        .getMethod("main", String[].class)
        .invoke(null, (Object) Arrays.copyOfRange(args, 1, args.length));
  }
}
