/** The linear algebra under the fixed operators. */
@NullMarked
package peil.linear;

import org.jspecify.annotations.NullMarked;
