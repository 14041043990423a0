/** The fixed first stage of every receiver: from samples to a grid and its pilots. */
@NullMarked
package peil.frontend;

import org.jspecify.annotations.NullMarked;
