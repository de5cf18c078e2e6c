package io.admatch.formats.internal.values;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/**
 * Thrown for a wrong command line, setting or file, which the user must fix. Commands exit with
 * status 2.
 */
public final class UnusableInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UnusableInputException(String message) {
    super(message);
  }

  /** Names a file that could not be used, and why. */
  public static UnusableInputException about(Object file, IOException cause) {
    String reason = Texts.firstLine(cause);
    if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      reason = "a file is in the way";
    } else if (cause instanceof CharacterCodingException) {
      reason = "not UTF-8 text";
    } else if (cause instanceof EOFException) {
      reason = "the file is truncated";
    }
    return new UnusableInputException(file + ": " + reason);
  }
}
