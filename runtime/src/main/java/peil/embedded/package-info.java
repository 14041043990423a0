/** A real Kafka broker and a real Flink cluster inside this process, on loopback. */
@NullMarked
package peil.embedded;

import org.jspecify.annotations.NullMarked;
