import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.EmotionEvent;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Usage: ReadEmotions KAFKA REGISTRY PREFIX COUNT. Needs org.affectstream:schemas. */
public class ReadEmotions {
  public static void main(String[] arguments) {
    ClientSettings settings = ClientSettings.of(arguments[0], arguments[1], arguments[2], Map.of());
    int wanted = Integer.parseInt(arguments[3]);
    Properties group = new Properties();
    group.put("group.id", "example-" + UUID.randomUUID());
    try (KafkaConsumer<String, EmotionEvent> consumer =
        new KafkaConsumer<>(
            settings.consumerProperties(group),
            new StringDeserializer(),
            settings.serde(Topic.EMOTION).deserializer())) {
      consumer.subscribe(List.of(settings.topic(Topic.EMOTION)));
      while (wanted > 0) {
        for (var record : consumer.poll(Duration.ofSeconds(1))) {
          EmotionEvent event = record.value();
          if (event.getStatus().equals("OK") && wanted-- > 0) {
            System.out.println(
                event.getHeadset() + " " + event.getLabel() + " " + event.getProbabilities());
          }
        }
      }
    }
  }
}
