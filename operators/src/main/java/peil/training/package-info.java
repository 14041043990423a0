/** Training through the fixed operator, on the error of the symbols alone. */
@NullMarked
package peil.training;

import org.jspecify.annotations.NullMarked;
