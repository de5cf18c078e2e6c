package io.admatch.pipeline.internal.source;

import java.io.Serializable;

/**
 * How far a reader has got in one partition.
 *
 * @param nextOffset the first offset not yet read; negative for the partition's beginning
 * @param newest the newest valid timestamp ever read from it, or the minimum
 * @param steady the newest time that a few fast timestamps cannot have caused, or the minimum
 * @param impressions how many valid impressions this reader has had from it
 */
record PartitionProgress(long nextOffset, long newest, long steady, long impressions)
    implements Serializable {}
