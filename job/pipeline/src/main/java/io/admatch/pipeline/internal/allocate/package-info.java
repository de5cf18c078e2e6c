/**
 * The Flink job between its sources and its sinks. {@link
 * io.admatch.pipeline.internal.allocate.Topology} wires the job, and {@link
 * io.admatch.pipeline.internal.allocate.AllocateFunction} decides each impression. The managed
 * state and the deduplication of impressions are here too.
 */
@NullMarked
package io.admatch.pipeline.internal.allocate;

import org.jspecify.annotations.NullMarked;
