package peil.frontend;

import peil.ofdm.ComplexVector;
import peil.ofdm.Link;

/**
 * All that a receiver is given of a frame.
 *
 * @param removedHz the offset that the sender took out: the samples are the radio's times
 *     exp(−j·2π·removedHz·t), with t from the frame's start. Only a site profile minds it.
 */
public record SampledFrame(ComplexVector samples, Link link, double removedHz) {}
