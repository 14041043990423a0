/**
 * The faults that a site profile can hold: how each is undone in a frame, and fitted to a window.
 */
@NullMarked
package peil.site.internal;

import org.jspecify.annotations.NullMarked;
