package peil.estimator;

import peil.ofdm.ComplexVector;

/**
 * What the Wiener operator needs for one frame.
 *
 * @param spectrum the pilots, as [pilot row, delay]
 * @param ridge the noise over each coefficient's prior variance, as [mode, delay]
 * @param spread the Doppler spread of the {@link TimeModes}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record WienerParameters(ComplexVector spectrum, float[] ridge, float spread) {}
