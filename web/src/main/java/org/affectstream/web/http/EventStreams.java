package org.affectstream.web.http;

import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The open event streams. Each runs on its request's thread and pulls what it sends, so a slow
 * client holds up only itself. Jetty drops one that takes nothing for 30 s.
 */
public final class EventStreams implements AutoCloseable {
  public static final int MOST_OPEN = 64;

  private static final Logger LOG = LoggerFactory.getLogger(EventStreams.class);

  /** Sends events until told to stop. */
  public interface Source {
    void sendTo(EventStream stream) throws IOException, InterruptedException;
  }

  private final Semaphore places = new Semaphore(MOST_OPEN);
  private final CountDownLatch closing = new CountDownLatch(1);

  public void serve(Context request, Source source) {
    if (!places.tryAcquire()) {
      throw new ServiceUnavailableResponse(
          MOST_OPEN + " event streams are open, which is the limit");
    }
    try {
      request.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
      source.sendTo(new EventStream(request.res().getOutputStream(), closing));
    } catch (IOException e) {
      LOG.debug("A client left its event stream", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      places.release();
    }
  }

  @Override
  public void close() {
    closing.countDown();
  }
}
