/** peil's own receivers, each behind its provider, and the loading of others. */
@NullMarked
package peil.receiver.internal;

import org.jspecify.annotations.NullMarked;
