package io.admatch.core.internal.market;

/**
 * The totals of a window or a whole period, from which a metrics record is made.
 *
 * @param engine the period's live engine. It shows the state at the end of the window or period
 *     only during the call to the listener.
 * @param soFar the yields of the period so far
 * @param gained the yields between {@code start} and {@code end}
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
