/** Shared by peil's own packages, and no part of its API. */
@NullMarked
package peil.embedded.internal;

import org.jspecify.annotations.NullMarked;
