/** The options that the job has, on a cluster and in the peil command alike. */
@NullMarked
package peil.options;

import org.jspecify.annotations.NullMarked;
