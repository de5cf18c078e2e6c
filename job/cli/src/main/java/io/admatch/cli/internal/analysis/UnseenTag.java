package io.admatch.cli.internal.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A tag's key or value that some orders target, and that no impression of their segment carried.
 *
 * @param value null if the key itself never came
 * @param nearest the likeliest spelling that did come, or null
 * @param excluded whether some order excludes the tag. If it is misspelt, that order runs where it
 *     was meant not to.
 */
public record UnseenTag(
    String segment,
    String key,
    @Nullable String value,
    @Nullable String nearest,
    boolean excluded,
    List<String> orders) {}
