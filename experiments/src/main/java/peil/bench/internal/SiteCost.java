package peil.bench.internal;

import java.util.List;

/**
 * What one fault costs a receiver that has learned it, from a frame's message to its evidence.
 *
 * @param fault {@code none} for a clean stream
 * @param overSiteOff the time over that with {@code --site off}, on the same frames; for a clean
 *     stream, with its share of the searches
 * @param surveyMs the trainer's time for one search of a window
 * @param findings what the profile holds
 */
public record SiteCost(
    String fault,
    String receiver,
    int refine,
    int prb,
    double microsPerFrame,
    double fftRatio,
    double overSiteOff,
    double surveyMs,
    List<String> findings) {
  public static final String TYPE = "site_cost";
}
