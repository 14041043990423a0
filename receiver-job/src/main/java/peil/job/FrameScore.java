package peil.job;

import peil.score.Score;

/**
 * What a window needs to know about one decoded frame.
 *
 * @param labelled whether {@code score} is against the sent symbols, not the frame's own decisions
 */
record FrameScore(
    String stream,
    long index,
    boolean last,
    boolean labelled,
    Score score,
    double cfoHz,
    long modelVersion,
    long latencyMicros) {
  static final long NO_LATENCY = -1;
}
