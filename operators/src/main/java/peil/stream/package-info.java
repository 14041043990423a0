/** What is done with each frame of a stream, in the job and outside it. */
@NullMarked
package peil.stream;

import org.jspecify.annotations.NullMarked;
