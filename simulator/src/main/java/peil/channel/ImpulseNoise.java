package peil.channel;

import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import peil.ofdm.ComplexVector;

/** Adds bursts. One may run on into the next frame, and those that overlap add up. */
final class ImpulseNoise implements Impairment<Fault.Impulses> {
  /** The end of each burst that has begun, in samples from the start of the frame at hand. */
  private final Queue<Long> ends = new PriorityQueue<>();

  private boolean started;

  @Override
  public void restart(UniformRandomProvider random) {
    ends.clear();
    started = false;
  }

  @Override
  public void receive(Fault.Impulses fault, Signal signal) {
    NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(signal.random());
    ComplexVector samples = signal.samples();
    long width = Math.max(1, Math.round(fault.durationMicros() * 1e-6 * signal.sampleRateHz()));
    double meanGap = signal.sampleRateHz() / fault.perSecond();
    double power = signal.power(fault.powerDb());
    // A Poisson process has no memory, so each frame may draw its first gap afresh. The first frame
    // also meets bursts from before it.
    double next = (started ? 0 : -width) + gap(meanGap, signal.random());
    started = true;
    for (int n = 0; n < samples.length(); n++) {
      for (; next < n + 1; next += gap(meanGap, signal.random())) {
        ends.add((long) Math.floor(next) + width);
      }
      while (!ends.isEmpty() && ends.peek() <= n) {
        ends.remove();
      }
      if (!ends.isEmpty()) {
        double deviation = Math.sqrt(ends.size() * power / 2);
        samples.re()[n] += (float) (deviation * gaussian.sample());
        samples.im()[n] += (float) (deviation * gaussian.sample());
      }
    }
    List<Long> running = List.copyOf(ends);
    ends.clear();
    running.forEach(end -> ends.add(end - samples.length()));
  }

  private static double gap(double mean, UniformRandomProvider random) {
    return -mean * Math.log(random.nextDouble());
  }
}
