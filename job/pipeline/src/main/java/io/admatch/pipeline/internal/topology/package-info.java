/** The job, whatever its sources and sinks. */
@NullMarked
package io.admatch.pipeline.internal.topology;

import org.jspecify.annotations.NullMarked;
