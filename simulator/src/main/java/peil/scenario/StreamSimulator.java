package peil.scenario;

import java.text.Normalizer;
import java.util.Iterator;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import peil.channel.Air;
import peil.channel.Conditions;
import peil.channel.Seeds;
import peil.channel.Transmission;
import peil.message.Frame;
import peil.message.Samples;
import peil.ofdm.Link;
import peil.ofdm.TddConfiguration;
import peil.scenario.Scenario.Segment;
import peil.scenario.Scenario.StreamPlan;
import peil.signalling.Mib;
import peil.source.FrameSource;

/** Makes one stream's frames. They depend on the seed and on this stream alone. */
final class StreamSimulator implements FrameSource {
  /** The shortest that TS 36.211 table 4.2-1 has. */
  private static final int SPECIAL_DOWNLINK_SYMBOLS = 3;

  private final StreamPlan plan;
  private final UniformRandomProvider offsets;
  private final Air air;
  private final Iterator<Segment> segments;
  private @Nullable Conditions conditions;
  private long leftInSegment;
  private long index;

  StreamSimulator(long seed, StreamPlan plan) {
    this.plan = plan;
    // An accent gives the same frames whether the editor saved it composed or not.
    String id = Normalizer.normalize(plan.id(), Normalizer.Form.NFC);
    offsets = Seeds.random(seed, "scenario-cfo/" + id);
    air = new Air(plan.link().bandwidth(), Seeds.random(seed, "scenario/" + id));
    segments = plan.segments().iterator();
  }

  @Override
  public @Nullable Frame next() {
    if (conditions == null || leftInSegment == 0) {
      if (!segments.hasNext()) {
        return null;
      }
      Segment segment = segments.next();
      double cfoHz = segment.cfoHz().orElse(Conditions.randomCfoHz(offsets));
      conditions =
          new Conditions(
              segment.profile(), segment.speedKmh(), segment.snrDb(), cfoHz, segment.faults());
      leftInSegment = segment.frames();
    }
    Transmission sent =
        air.send(
            plan.link().after(index),
            conditions,
            (int) ((plan.radio().firstFrameNumber() + index / Link.SUBFRAMES) % Mib.FRAME_NUMBERS),
            plan.radio().occupancy(),
            downlinkSymbols());
    leftInSegment--;
    boolean trainable = plan.trainableEvery() > 0 && index % plan.trainableEvery() == 0;
    boolean last = leftInSegment == 0 && !segments.hasNext();
    Frame frame =
        new Frame(
            plan.id(),
            index++,
            0,
            sent.link(),
            Samples.int16(sent.samples()),
            sent.symbols(),
            trainable,
            last);
    return plan.sendSymbols() ? frame : frame.withoutSentSymbols();
  }

  private int downlinkSymbols() {
    TddConfiguration tdd = plan.radio().tdd();
    return tdd == null || tdd.downlink(index)
        ? plan.link().prefix().symbols()
        : tdd.special(index) ? SPECIAL_DOWNLINK_SYMBOLS : 0;
  }
}
