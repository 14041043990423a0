package peil.channel;

import peil.ofdm.ComplexVector;
import peil.ofdm.Grid;
import peil.ofdm.Link;

/**
 * One frame as it arrives, with what only a simulation knows. The {@link Air} that made it reuses
 * {@code samples} and {@code channel} for its next frame.
 *
 * @param symbols with an unknown load, bytes of 255 where a resource block is empty
 * @param channel the true channel over each FFT window, with the oscillator's phase at the start of
 *     the frame but without its turning after that
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record Transmission(
    Link link, Conditions conditions, byte[] symbols, ComplexVector samples, Grid channel) {}
