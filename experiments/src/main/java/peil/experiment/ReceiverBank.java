package peil.experiment;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import peil.channel.Conditions;
import peil.channel.Transmission;
import peil.equalizer.ChannelStatistics;
import peil.model.Model;
import peil.ofdm.ComplexVector;
import peil.ofdm.Link;
import peil.receiver.Decoded;
import peil.receiver.InformedReceivers;
import peil.receiver.Receiver;
import peil.receiver.ReceiverKind;
import peil.receiver.ReceiverSpec;
import peil.receiver.Truth;
import peil.tensor.Device;

/** Several receivers that decode the same simulated frames, on one thread. */
final class ReceiverBank implements AutoCloseable {
  private final List<Contender> contenders;
  private final @Nullable Model model;
  private final Device device;
  private final Map<Contender, Receiver> uninformed = new HashMap<>();
  private final InformedReceivers informed = new InformedReceivers();

  ReceiverBank(List<Contender> contenders, @Nullable Model model, Device device) {
    this.device = device;
    this.contenders = contenders;
    this.model = model;
  }

  /** Adds each receiver's result on a frame to its totals. */
  void score(Transmission sent, ChannelStatistics statistics, PointTotals[] totals) {
    Conditions conditions = sent.conditions();
    double noise = conditions.noisePower() + conditions.profile().iciPower(conditions.speedKmh());
    Truth truth = new Truth(sent.channel(), conditions.cfoHz(), noise, statistics);
    for (int i = 0; i < totals.length; i++) {
      totals[i] =
          totals[i].plus(
              PointTotals.of(sent, decode(contenders.get(i), sent.samples(), sent.link(), truth)));
    }
  }

  private Decoded decode(Contender contender, ComplexVector samples, Link link, Truth truth) {
    ReceiverSpec receiver = contender.receiver();
    // With a site profile, lmmse runs as it does in the job.
    if (receiver.practical()
        && (!receiver.is(ReceiverKind.LMMSE) || contender.own(model) != null)) {
      return uninformed
          .computeIfAbsent(
              contender, unused -> receiver.open(contender.own(model), contender.refine(), device))
          .receive(samples, link);
    }
    return switch (receiver.kind()) {
      case LMMSE_GENIE -> informed.lmmseGenie(samples, link, truth);
      case ORACLE_LS -> informed.oracleLs(samples, link, truth);
      case ORACLE -> informed.oracle(samples, link, truth);
      default -> informed.lmmse(samples, link, truth, contender.refine());
    };
  }

  @Override
  public void close() {
    uninformed.values().forEach(Receiver::close);
  }
}
