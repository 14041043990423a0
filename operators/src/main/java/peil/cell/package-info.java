/** Finding a cell in raw samples, and following it through them. */
@NullMarked
package peil.cell;

import org.jspecify.annotations.NullMarked;
