/** What passes between the functions or is checkpointed, and its serialisers. */
@NullMarked
package peil.job.internal.state;

import org.jspecify.annotations.NullMarked;
