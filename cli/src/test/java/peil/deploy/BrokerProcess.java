package peil.deploy;

import java.nio.file.Path;
import peil.embedded.EmbeddedKafka;

/** A broker as a process of its own. It takes a folder and a port. */
public final class BrokerProcess {
  private BrokerProcess() {}

  public static void main(String[] args) throws Exception {
    try (EmbeddedKafka broker = new EmbeddedKafka(Path.of(args[0]), Integer.parseInt(args[1]))) {
      System.out.println("Listening on " + broker.bootstrap());
      Thread.currentThread().join();
    }
  }
}
