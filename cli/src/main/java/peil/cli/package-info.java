/** The {@code peil} command. Its classes parse options, call the libraries and print. */
@NullMarked
package peil.cli;

import org.jspecify.annotations.NullMarked;
