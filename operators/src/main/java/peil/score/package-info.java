/** Error counts and error vectors. Decoding never depends on anything here. */
@NullMarked
package peil.score;

import org.jspecify.annotations.NullMarked;
