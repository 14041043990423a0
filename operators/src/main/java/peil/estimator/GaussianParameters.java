package peil.estimator;

import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;

/**
 * What the Gaussian network predicts for one frame.
 *
 * @param prior H_prior: 14 symbols one after another, each by tooth of the {@link Comb}
 * @param scale H_scale: one factor for each pilot
 * @param cfoHz the CFO that the front end left
 * @param gate λ, from 0 to 1: the weight of the pilots against the prior
 */
public record GaussianParameters(ComplexVector prior, Grid scale, double cfoHz, float gate) {}
