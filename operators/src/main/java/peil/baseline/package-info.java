/**
 * The training of the paper's supervised baselines: the only code that learns from the true
 * channel.
 */
@NullMarked
package peil.baseline;

import org.jspecify.annotations.NullMarked;
