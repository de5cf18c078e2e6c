package io.admatch.cli.internal.terminal;

import java.io.Console;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error, if that is a terminal. Any thread may advance it. */
public final class ProgressDisplay implements AutoCloseable {
  public static final long UNKNOWN = -1;

  private final @Nullable ProgressBar bar;

  public ProgressDisplay(String task, long total) {
    bar =
        !isTerminal()
            ? null
            : new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .setMaxRenderedLength(80)
                .clearDisplayOnFinish()
                .build();
  }

  @SuppressWarnings("SystemConsoleNull") // Newer consoles are asked through isTerminal.
  private static boolean isTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  /** Gives the total of a task whose size was not known at first. */
  public void setTotal(long total) {
    if (bar != null) {
      bar.maxHint(total);
    }
  }

  public void step() {
    stepBy(1);
  }

  public void stepBy(long steps) {
    if (bar != null) {
      bar.stepBy(steps);
    }
  }

  public void stepTo(long done) {
    if (bar != null) {
      bar.stepTo(done);
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
