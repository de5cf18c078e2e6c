/**
 * The serializers of state and of records in flight. Savepoints name these classes. Not public API.
 */
@NullMarked
package io.admatch.state;

import org.jspecify.annotations.NullMarked;
