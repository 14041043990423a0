/** The benchmark of faults, and the processes that it runs. No part of peil's API. */
@NullMarked
package peil.bench.internal;

import org.jspecify.annotations.NullMarked;
