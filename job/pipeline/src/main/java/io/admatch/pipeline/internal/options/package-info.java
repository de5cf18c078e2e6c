/** The options of the job, and the settings file. */
@NullMarked
package io.admatch.pipeline.internal.options;

import org.jspecify.annotations.NullMarked;
