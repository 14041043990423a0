package peil.frontend;

import peil.ofdm.Grid;
import peil.ofdm.PilotPattern;

/** Least squares at the pilots of one antenna port, in four rows. */
public record Pilots(PilotPattern pattern, Grid values) {}
