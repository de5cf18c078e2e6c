/** Writing the three output topics. */
@NullMarked
package io.admatch.pipeline.internal.sink;

import org.jspecify.annotations.NullMarked;
