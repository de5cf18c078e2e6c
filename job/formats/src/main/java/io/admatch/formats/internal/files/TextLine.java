package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.Limits;

/** One line of a file, without its end. */
final class TextLine {
  final long number;

  /** Cut short if the line is over the limit. */
  final byte[] bytes;

  final long size;
  final String text;

  TextLine(long number, byte[] bytes, long size, String text) {
    this.number = number;
    this.bytes = bytes;
    this.size = size;
    this.text = text;
  }

  boolean isBlank() {
    return size <= Limits.RECORD_BYTES && text.isBlank();
  }
}
