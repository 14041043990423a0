/** Streams of samples at any rate, and their resampling. */
@NullMarked
package peil.sampling;

import org.jspecify.annotations.NullMarked;
