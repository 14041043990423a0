/** The fixed half of a receiver: operators without weights that turn parameters into symbols. */
@NullMarked
package peil.equalizer;

import org.jspecify.annotations.NullMarked;
