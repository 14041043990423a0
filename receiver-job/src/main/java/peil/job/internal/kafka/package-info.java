/** The parts of the job's Kafka sources and sinks, and its reader of the models topic. */
@NullMarked
package peil.job.internal.kafka;

import org.jspecify.annotations.NullMarked;
