/** The learned half of a receiver: networks that predict parameters from the pilots. */
@NullMarked
package peil.estimator;

import org.jspecify.annotations.NullMarked;
