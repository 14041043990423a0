/** From a recording to frames, and from their symbols to the cell's MIB. */
@NullMarked
package peil.replay;

import org.jspecify.annotations.NullMarked;
