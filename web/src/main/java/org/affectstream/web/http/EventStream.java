package org.affectstream.web.http;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** One client's server-sent events. Writing blocks while the client is slow, and nothing queues. */
public final class EventStream {
  private static final long KEEP_ALIVE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final OutputStream out;
  private final CountDownLatch closing;
  private long lastWrite = System.nanoTime();

  EventStream(OutputStream out, CountDownLatch closing) {
    this.out = out;
    this.closing = closing;
  }

  /** The data must be one line, as JSON without indentation is. */
  public void send(String event, String json) throws IOException {
    write("event: " + event + "\ndata: " + json + "\n\n");
  }

  /**
   * Delivers what was sent, then waits. False once the server is stopping. A quiet stream gets a
   * comment, since only a write shows that the client has gone.
   */
  public boolean goOnAfter(Duration pause) throws IOException, InterruptedException {
    if (System.nanoTime() - lastWrite > KEEP_ALIVE_NANOS) {
      write(":\n\n");
    }
    out.flush();
    return !closing.await(pause.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void write(String text) throws IOException {
    out.write(text.getBytes(StandardCharsets.UTF_8));
    lastWrite = System.nanoTime();
  }
}
