/** Speed, each figure as a ratio to a yardstick from the same run. */
@NullMarked
package peil.bench;

import org.jspecify.annotations.NullMarked;
