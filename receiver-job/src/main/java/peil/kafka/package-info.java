/** Reaching a Kafka cluster, and following peil's topics on it. */
@NullMarked
package peil.kafka;

import org.jspecify.annotations.NullMarked;
