/** What a training example holds, for the loss and for the held-out test. */
@NullMarked
package peil.training.internal;

import org.jspecify.annotations.NullMarked;
