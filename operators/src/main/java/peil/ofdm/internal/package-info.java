/** The element map: what each resource element of a subframe carries, for every stage to read. */
@NullMarked
package peil.ofdm.internal;

import org.jspecify.annotations.NullMarked;
