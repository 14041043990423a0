package peil.ofdm;

/** The Doppler shift at the link's carrier of 2.6 GHz, and what it does to OFDM. */
public final class Doppler {
  private static final double CARRIER_HZ = 2.6e9;
  private static final double LIGHT_KMH = 299_792_458 * 3.6;

  private Doppler() {}

  /** The greatest shift at a speed: 289 Hz at 120 km/h. */
  public static double hzAt(double speedKmh) {
    return speedKmh / LIGHT_KMH * CARRIER_HZ;
  }

  /** The share of power that Jakes fading leaks to other subcarriers: (π·f_d / 15 kHz)² / 6. */
  public static double iciPower(double dopplerHz) {
    double radians = Math.PI * dopplerHz / Bandwidth.SUBCARRIER_SPACING_HZ;
    return radians * radians / 6;
  }

  /** The autocorrelation of Jakes fading: J₀(2π·f_d·lag). */
  public static double jakesCorrelation(double dopplerHz, double lagSeconds) {
    return org.apache.commons.math3.special.BesselJ.value(
        0, Math.abs(2 * Math.PI * dopplerHz * lagSeconds));
  }
}
