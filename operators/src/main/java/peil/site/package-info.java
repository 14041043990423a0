/** What a stream has learned about the lasting faults of its radio and its site. */
@NullMarked
package peil.site;

import org.jspecify.annotations.NullMarked;
