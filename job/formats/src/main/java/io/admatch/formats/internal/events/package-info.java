/** What flows through the job, and the Avro records that stand for it. */
@NullMarked
package io.admatch.formats.internal.events;

import org.jspecify.annotations.NullMarked;
