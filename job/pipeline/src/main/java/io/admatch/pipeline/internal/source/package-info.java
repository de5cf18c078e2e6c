/** The source of impressions and roster updates, which keeps event time. */
@NullMarked
package io.admatch.pipeline.internal.source;

import org.jspecify.annotations.NullMarked;
