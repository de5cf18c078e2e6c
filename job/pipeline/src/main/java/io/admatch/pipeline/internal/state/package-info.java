/** What is kept in Flink managed state. */
@NullMarked
package io.admatch.pipeline.internal.state;

import org.jspecify.annotations.NullMarked;
