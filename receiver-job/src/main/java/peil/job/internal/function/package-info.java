/** The job's Flink functions, and what each keeps for its subtask. */
@NullMarked
package peil.job.internal.function;

import org.jspecify.annotations.NullMarked;
