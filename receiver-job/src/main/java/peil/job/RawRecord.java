package peil.job;

import org.jspecify.annotations.Nullable;

/** A record of the frames topic as Kafka holds it. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
record RawRecord(String topic, int partition, long offset, byte @Nullable [] value) {}
