/** Runs the job on Kafka from this process, and accounts for what comes out. */
@NullMarked
package peil.pipeline;

import org.jspecify.annotations.NullMarked;
