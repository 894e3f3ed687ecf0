package org.affectstream.ops.cli.cluster;

import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.EventText;
import org.affectstream.ops.cli.common.StopRequest;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "tail",
    description = {
      "Print a topic's events as they are committed.",
      "A headset's events come in order. Ctrl-C stops it."
    },
    footer = {
      "  affect tail emotion",
      "  affect tail bands --headset sim-1 --json",
      "  affect tail dead-letters --from-start --idle-exit 2"
    })
final class TailCommand extends Subcommand {
  private static final Duration POLL = Duration.ofMillis(100);

  @Parameters(
      paramLabel = "TOPIC",
      description =
          "samples, markers, bands, features, emotion, valence, room, models or dead-letters; or a full name, such as affect.emotion.")
  private String name;

  @Option(names = "--json", description = "One JSON object a line.")
  private boolean json;

  @Option(names = "--from-start", description = "Begin with the oldest event, not the next one.")
  private boolean fromStart;

  @Option(
      names = "--idle-exit",
      paramLabel = "SECONDS",
      description = "Exit when nothing has come for this long.")
  private double idleSeconds = Double.POSITIVE_INFINITY;

  @Option(names = "--headset", paramLabel = "ID", description = "Only this headset's events.")
  private @Nullable String headset;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    if (!(idleSeconds >= 0)) {
      throw new InputException("--idle-exit must be 0 or more seconds, got " + idleSeconds);
    }
    int dot = name.lastIndexOf('.');
    Topic<?> topic =
        Topic.named(name.substring(dot + 1))
            .orElseThrow(
                () ->
                    new InputException(
                        "there is no topic '"
                            + name
                            + "'; the topics are "
                            + Topic.ALL.stream()
                                .map(Topic::name)
                                .collect(Collectors.joining(", "))));
    if (headset != null && !topic.keyedByHeadset()) {
      throw new InputException(
          "--headset does not apply to " + topic + ", whose events belong to no headset");
    }
    ClientSettings settings =
        dot < 0 ? client.settings() : client.settings().withPrefix(name.substring(0, dot));
    Cluster.connect(settings).close(Duration.ZERO);
    settings.registry().check();
    try (StopRequest stop = StopRequest.onCtrlC();
        TopicReader reader = new TopicReader(settings)) {
      boolean existed = reader.exists(topic);
      if (existed || awaitCreation(reader, settings.topic(topic), topic, stop)) {
        reader.follow(List.of(topic), fromStart || !existed);
        print(reader, settings.serde(topic).deserializer(), stop);
      }
    }
    return 0;
  }

  private boolean awaitCreation(
      TopicReader reader, String fullName, Topic<?> topic, StopRequest stop) {
    terminal().say("The cluster has no topic " + fullName + " yet; waiting for it.");
    long start = System.nanoTime();
    while (!reader.exists(topic)) {
      if (idleSince(start)) {
        throw new InputException("the cluster has no topic " + fullName + "; check --prefix");
      }
      if (stop.await(POLL.multipliedBy(5))) {
        return false;
      }
    }
    return true;
  }

  private void print(
      TopicReader reader, Deserializer<? extends SpecificRecord> decoder, StopRequest stop) {
    long lastEvent = System.nanoTime();
    do {
      for (ConsumerRecord<String, byte[]> record : reader.poll(POLL)) {
        if (headset == null || headset.equals(record.key()) || "*".equals(record.key())) {
          print(record, decoder);
          lastEvent = System.nanoTime();
        }
      }
      // checkError flushes, and is true once the reader of a pipe has gone.
    } while (!terminal().out().checkError()
        && !stop.requested()
        && !(idleSince(lastEvent) && reader.caughtUp()));
  }

  private void print(
      ConsumerRecord<String, byte[]> record, Deserializer<? extends SpecificRecord> decoder) {
    try {
      SpecificRecord event = decoder.deserialize(record.topic(), record.headers(), record.value());
      if (event != null) {
        terminal()
            .out()
            .println(json ? EventJson.line(event) : Terminal.printable(EventText.line(event)));
      }
    } catch (SerializationException e) {
      terminal()
          .warn(
              "skipped "
                  + record.topic()
                  + "/"
                  + record.partition()
                  + "/"
                  + record.offset()
                  + ": "
                  + e.getMessage());
    }
  }

  private boolean idleSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9 >= idleSeconds;
  }
}
