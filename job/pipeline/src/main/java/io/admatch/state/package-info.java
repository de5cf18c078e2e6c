/** Managed state and its serializers. Savepoints name these classes. Not public API. */
@NullMarked
package io.admatch.state;

import org.jspecify.annotations.NullMarked;
