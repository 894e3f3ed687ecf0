package org.affectstream.runtime.streams;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.affectstream.core.base.InputException;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fits the topics that Streams creates to the cluster. Managed brokers refuse some of the settings
 * that only tune a changelog, so those are left out; and the user's {@code topic.*} settings win
 * over a store's own, which Streams would rank the other way round.
 */
final class ChangelogSettings {
  private static final Logger LOG = LoggerFactory.getLogger(ChangelogSettings.class);
  private static final String USERS_PREFIX = "topic.";

  /** State would be lost, or could not be written, without these. */
  private static final Set<String> ESSENTIAL = Set.of("cleanup.policy", "max.message.bytes");

  private final ClientSettings settings;
  private final Admin admin;

  private ChangelogSettings(ClientSettings settings, Admin admin) {
    this.settings = settings;
    this.admin = admin;
  }

  /** The same client, except that it fits each topic that it is asked to create. */
  static Admin fitting(ClientSettings settings, Admin admin) {
    ChangelogSettings fitter = new ChangelogSettings(settings, admin);
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getName().equals("createTopics")) {
            ((Collection<?>) arguments[0]).forEach(topic -> fitter.fit((NewTopic) topic));
          }
          try {
            return method.invoke(admin, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return (Admin)
        Proxy.newProxyInstance(Admin.class.getClassLoader(), new Class<?>[] {Admin.class}, handler);
  }

  private void fit(NewTopic topic) {
    Map<String, String> users = settings.propertiesUnder(USERS_PREFIX);
    Map<String, String> wanted = new TreeMap<>(topic.configs());
    wanted.putAll(users);
    if (refusal(topic, wanted).isEmpty()) {
      return;
    }
    Map<String, String> kept = new HashMap<>(wanted);
    kept.keySet().removeIf(key -> !ESSENTIAL.contains(key) && !users.containsKey(key));
    Optional<Throwable> refused = refusal(topic, kept);
    if (refused.isPresent()) {
      throw new InputException(
          "the broker refuses to create "
              + topic.name()
              + ": "
              + refused.get().getMessage()
              + " (topic.NAME=VALUE and "
              + ClientSettings.REPLICATION
              + " in --config change its settings)",
          refused.get());
    }
    wanted.forEach(
        (key, value) -> {
          if (kept.putIfAbsent(key, value) == null && refusal(topic, kept).isPresent()) {
            kept.remove(key);
            LOG.warn(
                "The broker refuses {}={} for {}, so its own value holds",
                key,
                value,
                topic.name());
          }
        });
    topic.configs(kept);
  }

  /** Gives the topic these settings, and asks the broker without creating anything. */
  private Optional<Throwable> refusal(NewTopic topic, Map<String, String> configs) {
    CreateTopicsOptions dryRun = new CreateTopicsOptions().validateOnly(true);
    try {
      Cluster.await(settings, admin.createTopics(List.of(topic.configs(configs)), dryRun).all());
      return Optional.empty();
    } catch (InputException e) {
      // Streams itself deals with an outage, and with a topic that exists by now.
      return Optional.ofNullable(e.getCause())
          .filter(
              cause ->
                  cause instanceof PolicyViolationException
                      || cause instanceof InvalidConfigurationException
                      || cause instanceof InvalidRequestException);
    }
  }
}
