/** When a stream's model is fine-tuned, and when the result may replace it. */
@NullMarked
package peil.adaptation;

import org.jspecify.annotations.NullMarked;
