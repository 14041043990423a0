/** The entry point of the jar that a Flink cluster runs. */
@NullMarked
package peil.main;

import org.jspecify.annotations.NullMarked;
