/** Offline work on simulated frames: training and evaluation. */
@NullMarked
package peil.experiment;

import org.jspecify.annotations.NullMarked;
