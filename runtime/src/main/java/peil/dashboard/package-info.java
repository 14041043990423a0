/** The live page, fed from the Kafka topics. */
@NullMarked
package peil.dashboard;

import org.jspecify.annotations.NullMarked;
