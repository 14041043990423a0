/** The graphs of peil's own receivers. */
@NullMarked
package peil.graph.internal;

import org.jspecify.annotations.NullMarked;
