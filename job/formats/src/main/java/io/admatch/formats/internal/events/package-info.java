/** The events that flow through the job, and their encodings as Avro and JSON. */
@NullMarked
package io.admatch.formats.internal.events;

import org.jspecify.annotations.NullMarked;
