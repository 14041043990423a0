/** The Flink job: frames in; symbols, windows of figures and rejects out. */
@NullMarked
package peil.job;

import org.jspecify.annotations.NullMarked;
