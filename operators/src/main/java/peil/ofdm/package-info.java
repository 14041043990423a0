/** The LTE downlink of TS 36.211: its numerology, pilots, constellations and transforms. */
@NullMarked
package peil.ofdm;

import org.jspecify.annotations.NullMarked;
