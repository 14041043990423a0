package peil.receiver.internal;

import java.util.List;
import peil.frontend.internal.PortPilots;
import peil.model.Model;
import peil.receiver.ChannelEstimator;
import peil.site.internal.SiteOperator;

/** Gives each port's pilots to a {@link ChannelEstimator}, as a frame of their own. */
public record PortEstimator(ChannelEstimator estimator) implements SiteOperator.Estimator {
  @Override
  public SiteOperator.Channels estimate(List<PortPilots> ports) {
    ChannelEstimator.Estimates estimates =
        estimator.estimate(ports.stream().map(PortPilots::pilots).toList());
    return (first, channels) -> {
      double cfoHz = 0;
      for (int port = 0; port < channels.size(); port++) {
        double foundHz = estimates.write(first + port, channels.get(port));
        ports.get(first + port).rescale(channels.get(port));
        cfoHz = port == 0 ? foundHz : cfoHz;
      }
      return cfoHz;
    };
  }

  /** Gives the estimator a model's weights. One without any may still have a site profile. */
  public void use(Model model) {
    if (!model.layout().isEmpty() || estimator.modelVersion() != 0) {
      estimator.use(model);
    }
  }
}
