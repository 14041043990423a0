/** Each receiver is one class here, and one line in {@code META-INF/services}. */
@NullMarked
package example;

import org.jspecify.annotations.NullMarked;
