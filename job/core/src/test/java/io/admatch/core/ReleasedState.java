package io.admatch.core;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A zip file of the state that a release saved for one segment, with an entry for each value. */
record ReleasedState(Path file) {
  /** Returns null if there is no such entry. */
  byte[] read(String name) {
    try (FileSystem zip = FileSystems.newFileSystem(file)) {
      return Files.exists(zip.getPath(name)) ? Files.readAllBytes(zip.getPath(name)) : null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The pages of the open period's journal, in order. */
  List<byte[]> pages() {
    List<byte[]> pages = new ArrayList<>();
    for (byte[] page = read("page-0"); page != null; page = read("page-" + pages.size())) {
      pages.add(page);
    }
    return pages;
  }
}
