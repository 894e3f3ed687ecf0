package org.affectstream.schemas;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;

/** One HOST:PORT out of the list that a client starts from. */
public record BrokerAddress(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(?:[A-Za-z_]+://)?(?:\\[([0-9A-Fa-f:.]+)]|([\\w.-]+)):([0-9]{1,5})");

  public static List<BrokerAddress> parseAll(String list) {
    return Stream.of(list.split(",", -1)).map(BrokerAddress::parse).toList();
  }

  private static BrokerAddress parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
    if (port < 1 || port > 65_535) {
      throw new InputException(
          "--kafka must be HOST:PORT, such as localhost:9092; got '"
              + text.replaceFirst(".*@", "")
              + "'");
    }
    return new BrokerAddress(Objects.requireNonNullElse(parts.group(1), parts.group(2)), port);
  }
}
