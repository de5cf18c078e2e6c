/** The Kafka source. It decodes impressions and roster updates, and works out the watermark. */
@NullMarked
package io.admatch.pipeline.internal.source;

import org.jspecify.annotations.NullMarked;
