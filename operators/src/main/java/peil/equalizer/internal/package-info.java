/** The equalisers, for stages that look at a few elements only. */
@NullMarked
package peil.equalizer.internal;

import org.jspecify.annotations.NullMarked;
