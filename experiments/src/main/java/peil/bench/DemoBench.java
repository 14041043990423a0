package peil.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import peil.message.Json;
import peil.message.WindowReport;

/**
 * The demo as a process of its own, with the JVM options of this one.
 *
 * @param firstFrameSeconds from starting the process to its first decoded frame's figures
 * @param peakMb its greatest resident memory
 */
public record DemoBench(double firstFrameSeconds, double peakMb) {
  public static final String TYPE = "demo";

  public static DemoBench run() throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-jar",
            System.getProperty("java.class.path"),
            "demo",
            "--json",
            "--window",
            "1",
            "--ui-port",
            "0"));
    long start = System.nanoTime();
    Process demo =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    double firstFrameSeconds = 0;
    double peakMb = 0;
    try (BufferedReader lines = demo.inputReader(UTF_8)) {
      long count = 0;
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (firstFrameSeconds == 0
            && Json.read(line.getBytes(UTF_8), WindowReport.TYPE, WindowReport.class).isPresent()) {
          firstFrameSeconds = (System.nanoTime() - start) / 1e9;
        }
        peakMb = count++ % 100 == 0 ? Math.max(peakMb, ResidentMemory.peakMb(demo.pid())) : peakMb;
      }
      if (demo.waitFor() != 0) {
        throw new IOException("the demo failed; run `peil demo` to see why");
      }
    } finally {
      demo.destroy();
    }
    return new DemoBench(firstFrameSeconds, peakMb);
  }
}
