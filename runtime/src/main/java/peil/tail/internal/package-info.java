/** The topics' records as JSON and as text. No part of peil's API. */
@NullMarked
package peil.tail.internal;

import org.jspecify.annotations.NullMarked;
