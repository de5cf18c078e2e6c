/**
 * The byte formats in which a segment is saved in checkpoints. The pipeline module puts these bytes
 * into Flink's managed state.
 */
@NullMarked
package io.admatch.core.internal.snapshot;

import org.jspecify.annotations.NullMarked;
