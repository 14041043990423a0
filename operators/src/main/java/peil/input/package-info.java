/** Reading what users write, and telling them what is wrong with it. */
@NullMarked
package peil.input;

import org.jspecify.annotations.NullMarked;
