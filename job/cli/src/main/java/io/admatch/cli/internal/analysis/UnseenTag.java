package io.admatch.cli.internal.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A key or a value that some orders name, and that no impression of their segment carried.
 *
 * @param value null if the key itself never came
 * @param nearest the likeliest spelling that did come, or null
 * @param excluded whether some order excludes it, and so runs where it was meant not to
 */
public record UnseenTag(
    String segment,
    String key,
    @Nullable String value,
    @Nullable String nearest,
    boolean excluded,
    List<String> orders) {}
