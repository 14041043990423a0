/** What every LTE cell sends about itself: the sync signals and the broadcast channel. */
@NullMarked
package peil.signalling;

import org.jspecify.annotations.NullMarked;
