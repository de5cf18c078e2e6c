/**
 * Reads recordings and rosters from files: CSV, JSON, Avro, Parquet and workbooks, compressed or
 * not. Start at {@link io.admatch.formats.internal.files.Recording} or {@link
 * io.admatch.formats.internal.files.RowFiles}.
 */
@NullMarked
package io.admatch.formats.internal.files;

import org.jspecify.annotations.NullMarked;
