package peil.equalizer;

import peil.estimator.GaussianParameters;
import peil.ofdm.Bandwidth;
import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/**
 * The paper's fixed operator, up to its last division:
 *
 * <pre>Ĥ = K(λ·proxy·scale + (1−λ)·prior),  Ỹ = Y·exp(−j2πθt)</pre>
 *
 * <p>The proxy is taken from Ỹ. Rather than turn all of Y back by θ, the operator turns Ĥ forward,
 * which gives the same Ỹ/Ĥ. Not thread-safe.
 */
public final class GaussianOperator {
  private final GaussianKernel kernel;
  private final Grid proxy;
  private final Grid smoothPrior;

  public GaussianOperator(PilotPattern pattern) {
    kernel = new GaussianKernel(pattern);
    proxy = pattern.newGrid();
    smoothPrior = Grid.of(pattern.bandwidth());
  }

  /** How far one hertz of CFO has turned a symbol, against the middle of the frame. */
  public static double radiansPerHz(int symbol) {
    return 2 * Math.PI * (Bandwidth.symbolCentreSeconds(symbol) - Bandwidth.FRAME_SECONDS / 2);
  }

  /** Writes the channel by which the observed grid is to be divided. */
  public void solve(Grid pilots, GaussianParameters parameters, Grid channel) {
    pilots.copyTo(proxy);
    for (int row = 0; row < PilotPattern.ROWS; row++) {
      proxy.row(row).multiply(parameters.scale().row(row));
      proxy.row(row).rotate(-parameters.cfoHz() * radiansPerHz(PilotPattern.symbol(row)));
    }
    proxy.scale(parameters.gate());
    kernel.smoothPilots(proxy, channel);
    kernel.smoothComb(parameters.prior(), smoothPrior);
    for (int symbol = 0; symbol < Bandwidth.SYMBOLS; symbol++) {
      channel.row(symbol).addScaled(smoothPrior.row(symbol), 1 - parameters.gate());
      channel.row(symbol).rotate(parameters.cfoHz() * radiansPerHz(symbol));
    }
  }
}
