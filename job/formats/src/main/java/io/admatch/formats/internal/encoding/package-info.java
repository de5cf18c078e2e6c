/** Events to bytes, as Avro and as JSON. */
@NullMarked
package io.admatch.formats.internal.encoding;

import org.jspecify.annotations.NullMarked;
