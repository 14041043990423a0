package peil.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A process's resident memory, as Linux reports it. */
final class ResidentMemory {
  private ResidentMemory() {}

  static double nowMb(long pid) throws IOException {
    return megabytes(pid, "VmRSS:");
  }

  static double peakMb(long pid) throws IOException {
    return megabytes(pid, "VmHWM:");
  }

  /** Zero for a process that is ending. */
  private static double megabytes(long pid, String field) throws IOException {
    if (!Files.exists(Path.of("/proc/self/status"))) {
      throw new IOException("resident memory can be measured on Linux only");
    }
    try {
      return Files.readAllLines(Path.of("/proc/" + pid + "/status")).stream()
          .filter(line -> line.startsWith(field))
          .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }
}
