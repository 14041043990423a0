package peil.receiver;

import peil.equalizer.ChannelStatistics;
import peil.ofdm.Grid;

/**
 * Genie information: what only a simulation knows about a frame, for the receivers that serve as
 * bounds.
 *
 * @param channel the true channel, averaged over each symbol's FFT window, without the CFO's turn
 *     since the start of the frame
 * @param noiseRatio the power of noise and ICI over that of the channel
 * @param statistics the true profile and speed; the same object for as long as they hold
 */
public record Truth(Grid channel, double cfoHz, double noiseRatio, ChannelStatistics statistics) {}
