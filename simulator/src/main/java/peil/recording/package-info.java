/** IQ recordings, as SigMF or raw: reading them as frames, and writing scenarios to them. */
@NullMarked
package peil.recording;

import org.jspecify.annotations.NullMarked;
