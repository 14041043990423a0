package peil.cell;

import peil.ofdm.ComplexVector;

/**
 * One that has been cut.
 *
 * @param index in subframes of air time, from the first subframe 0
 * @param run how often the lock was moved before it
 */
record Subframe(long index, long run, SubframeReader.Reading reading, ComplexVector samples) {}
