package org.affectstream.ops.cli.common;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.affectstream.core.base.Feedback;

/** Where a command writes: data to {@link #out}, and everything else to {@link #err}. */
public final class Terminal implements Feedback {
  private static final int BAR_WIDTH = 24;
  private static final long REDRAW_NANOS = 100_000_000;

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean interactive;
  private final Set<String> warned = new HashSet<>();
  private String task = "";
  private long taskStarted;
  private long drawn;
  private boolean barShown;

  public Terminal(PrintWriter out, PrintWriter err, boolean interactive) {
    this.out = out;
    this.err = err;
    this.interactive = interactive;
  }

  /** The process's own streams. Only the launcher can see whether stderr is a terminal. */
  public static Terminal standard() {
    return new Terminal(
        utf8(FileDescriptor.out, false),
        utf8(FileDescriptor.err, true),
        Boolean.getBoolean("affect.terminal"));
  }

  /** Buffered: a command that streams flushes it. */
  public PrintWriter out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  public boolean interactive() {
    return interactive;
  }

  /** A line for the person, not for a pipe. */
  public synchronized void say(String line) {
    clearBar();
    err.println(printable(line));
    err.flush();
  }

  /** Says each warning once, since a file may be opened many times. */
  @Override
  public synchronized void warn(String message) {
    if (warned.size() > 10_000) {
      warned.clear();
    }
    if (warned.add(message)) {
      say("warning: " + message);
    }
  }

  @Override
  public synchronized void progress(String name, long done, long total) {
    if (!interactive) {
      return;
    }
    long now = System.nanoTime();
    if (!name.equals(task)) {
      task = name;
      taskStarted = now;
    }
    if (done >= total) {
      task = "";
      clearBar();
    } else if (!barShown || now - drawn > REDRAW_NANOS) {
      int filled = (int) (BAR_WIDTH * done / total);
      String left =
          done == 0
              ? ""
              : ", " + clock((long) ((now - taskStarted) / 1e9 * (total - done) / done)) + " left";
      err.print(
          "\r\033[K"
              + printable(name)
              + " ["
              + "#".repeat(filled)
              + " ".repeat(BAR_WIDTH - filled)
              + "] "
              + done
              + "/"
              + total
              + left);
      err.flush();
      drawn = now;
      barShown = true;
    }
  }

  /** Text from files and topics with its control characters disarmed; line breaks and tabs stay. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
  }

  private static String clock(long seconds) {
    return String.format(Locale.ROOT, "%d:%02d", seconds / 60, seconds % 60);
  }

  private void clearBar() {
    if (barShown) {
      err.print("\r\033[K");
      err.flush();
      barShown = false;
    }
  }

  private static PrintWriter utf8(FileDescriptor stream, boolean flushEachLine) {
    return new PrintWriter(
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8), 1 << 16),
        flushEachLine);
  }
}
