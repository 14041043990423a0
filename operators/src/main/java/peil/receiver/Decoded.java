package peil.receiver;

import peil.ofdm.ComplexVector;

/**
 * A receiver's result for one frame.
 *
 * @param equalized X̂ at the data elements; the receiver reuses it for its next frame
 * @param cfoHz the whole offset: the front end's estimate, plus the network's if there is one
 * @param modelVersion the model that decoded the frame, or 0 for a receiver without one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record Decoded(byte[] symbols, ComplexVector equalized, double cfoHz, long modelVersion) {}
