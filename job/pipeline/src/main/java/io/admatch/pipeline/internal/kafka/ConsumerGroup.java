package io.admatch.pipeline.internal.kafka;

import java.io.Serializable;

/**
 * The consumer group to which the job commits its offsets.
 *
 * @param isExclusive whether the id is made from the deployment's topics, so that no other
 *     deployment has it. A group that the user has named may be shared.
 */
public record ConsumerGroup(String id, boolean isExclusive) implements Serializable {}
