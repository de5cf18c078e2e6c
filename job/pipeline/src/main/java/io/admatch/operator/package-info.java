/** The job's Flink operators. Not public API. */
@NullMarked
package io.admatch.operator;

import org.jspecify.annotations.NullMarked;
