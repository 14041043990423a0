package peil.job.internal.kafka;

import java.io.Serializable;
import peil.kafka.ClientSettings;

/**
 * Where a job's models are published.
 *
 * @param lineage marks the records that the job takes up
 */
public record ModelTopic(ClientSettings client, String name, String lineage)
    implements Serializable {}
