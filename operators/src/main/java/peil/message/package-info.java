/** The records on peil's Kafka topics, and their encodings. */
@NullMarked
package peil.message;

import org.jspecify.annotations.NullMarked;
