/** The experiments of the paper's wireless section, and their report. */
@NullMarked
package peil.paper;

import org.jspecify.annotations.NullMarked;
