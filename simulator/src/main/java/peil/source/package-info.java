/** Where frames come from, and how they reach Kafka. */
@NullMarked
package peil.source;

import org.jspecify.annotations.NullMarked;
