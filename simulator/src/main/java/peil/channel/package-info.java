/** The radio channel: multipath, fading, carrier offset and noise, all in the time domain. */
@NullMarked
package peil.channel;

import org.jspecify.annotations.NullMarked;
