/** Models as data: named weights, and the files that hold them. */
@NullMarked
package peil.model;

import org.jspecify.annotations.NullMarked;
