/**
 * Online matching with free disposal, for one segment in one period. Start at {@link
 * io.admatch.core.Allocator}; the paper's rule is in {@code DoublingRule}.
 */
@NullMarked
package io.admatch.core;

import org.jspecify.annotations.NullMarked;
