/** Internal: moves primitive arrays in and out of TensorFlow graphs without waste. */
@NullMarked
package peil.tensor;

import org.jspecify.annotations.NullMarked;
