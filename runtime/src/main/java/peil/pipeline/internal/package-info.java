/** What the commands and the experiments share of running the job. */
@NullMarked
package peil.pipeline.internal;

import org.jspecify.annotations.NullMarked;
