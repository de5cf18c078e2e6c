package io.admatch.core.internal.market;

/**
 * The totals of a window or a whole period. The engine is as of the span's end only while the
 * receiver is being called.
 *
 * @param soFar for the period so far
 * @param gained within the span
 */
public record Measurement(
    Engine engine,
    boolean isPeriod,
    long start,
    long end,
    long assigned,
    long disposed,
    long passed,
    Yields soFar,
    Yields gained) {}
