/**
 * Allocates ad impressions to orders as they arrive, for one segment in one period. The problem is
 * known as online matching with free disposal. Start at {@link io.admatch.core.Allocator}. The rule
 * of Charikar, Henzinger and Nguyen is in the internal class {@code DoublingRule}.
 */
@NullMarked
package io.admatch.core;

import org.jspecify.annotations.NullMarked;
