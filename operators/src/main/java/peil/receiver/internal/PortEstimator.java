package peil.receiver.internal;

import java.util.List;
import peil.frontend.internal.PortPilots;
import peil.model.Model;
import peil.ofdm.Grid;
import peil.receiver.ChannelEstimator;
import peil.site.internal.SiteOperator;

/** Has a {@link ChannelEstimator} do the receiver's part of a {@link SiteOperator}. */
public record PortEstimator(ChannelEstimator estimator) implements SiteOperator.Estimator {
  @Override
  public double estimate(List<PortPilots> ports, List<Grid> channels) {
    return write(
        estimator.estimate(ports.stream().map(PortPilots::pilots).toList()), ports, 0, channels);
  }

  /**
   * Writes the channels of a frame whose ports begin at {@code first}, and returns port 0's CFO.
   */
  public static double write(
      ChannelEstimator.Estimates estimates,
      List<PortPilots> ports,
      int first,
      List<Grid> channels) {
    double cfoHz = 0;
    for (int port = 0; port < channels.size(); port++) {
      double foundHz = estimates.write(first + port, channels.get(port));
      ports.get(first + port).rescale(channels.get(port));
      cfoHz = port == 0 ? foundHz : cfoHz;
    }
    return cfoHz;
  }

  /** Gives the estimator a model's weights. One without any may still have a site profile. */
  public void use(Model model) {
    if (!model.layout().isEmpty() || estimator.modelVersion() != 0) {
      estimator.use(model);
    }
  }
}
