/** Scenarios: YAML files that describe streams, and the frames that they give. */
@NullMarked
package peil.scenario;

import org.jspecify.annotations.NullMarked;
