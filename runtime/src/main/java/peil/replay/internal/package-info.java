/** Parts of a replay that only the commands need. */
@NullMarked
package peil.replay.internal;

import org.jspecify.annotations.NullMarked;
