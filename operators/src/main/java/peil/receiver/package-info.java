/** Whole receivers: from the samples of a frame to its symbols. */
@NullMarked
package peil.receiver;

import org.jspecify.annotations.NullMarked;
