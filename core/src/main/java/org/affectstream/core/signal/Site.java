package org.affectstream.core.signal;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;

/**
 * An electrode position of the 10-10 system. Odd numbers are left, even ones right, z the midline.
 *
 * @param name in its usual spelling, such as "Fp1" or "FCz"
 */
public record Site(@JsonValue String name) {
  /** Which half of the head. */
  public enum Side {
    LEFT,
    MIDLINE,
    RIGHT
  }

  private static final Map<String, String> SPELLINGS = spellings();

  /** The eight dry electrodes of the ADS1298 headset, in channel order. */
  public static final List<Site> HEADSET = listOf("Fp1", "Fp2", "Fz", "Cz", "C3", "C4", "O1", "O2");

  public Site {
    if (!name.equals(SPELLINGS.get(name.toUpperCase(Locale.ROOT)))) {
      throw new IllegalArgumentException("Site: '" + name + "' is not a site's usual spelling");
    }
  }

  /** The site with this bare name, in any letter case; T3, T4, T5 and T6 give their new names. */
  public static Optional<Site> find(String name) {
    return Optional.ofNullable(SPELLINGS.get(name.strip().toUpperCase(Locale.ROOT))).map(Site::new);
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Site of(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new InputException(
                    "'"
                        + name
                        + "' is not an electrode site; the sites are "
                        + String.join(" ", new LinkedHashSet<>(SPELLINGS.values()))));
  }

  public static List<Site> listOf(String... names) {
    return Arrays.stream(names).map(Site::of).toList();
  }

  /** The names, separated by commas, as {@code --sites} takes them. */
  public static String join(Collection<Site> sites) {
    return sites.stream().map(Site::name).collect(Collectors.joining(","));
  }

  /** The letters before the number: "Fp", "FC". */
  public String region() {
    int end = name.length() - 1;
    return name.substring(0, name.endsWith("10") ? end - 1 : end);
  }

  /** The number after the letters; 0 on the midline. */
  public int number() {
    return name.endsWith("z") ? 0 : Integer.parseInt(name.substring(region().length()));
  }

  public Side side() {
    int number = number();
    return number == 0 ? Side.MIDLINE : number % 2 == 1 ? Side.LEFT : Side.RIGHT;
  }

  /** The same place on the other half of the head; a midline site is its own mirror. */
  public Site mirror() {
    return switch (side()) {
      case LEFT -> new Site(region() + (number() + 1));
      case RIGHT -> new Site(region() + (number() - 1));
      case MIDLINE -> this;
    };
  }

  @Override
  public String toString() {
    return name;
  }

  private static Map<String, String> spellings() {
    List<String> names = new ArrayList<>();
    addRow(names, "Fp", true, 1, 2);
    addRow(names, "AF", true, 1, 10);
    addRow(names, "F", true, 1, 10);
    addRow(names, "FC", true, 1, 6);
    addRow(names, "FT", false, 7, 10);
    addRow(names, "C", true, 1, 6);
    addRow(names, "T", false, 7, 10);
    addRow(names, "CP", true, 1, 6);
    addRow(names, "TP", false, 7, 10);
    addRow(names, "P", true, 1, 10);
    addRow(names, "PO", true, 1, 10);
    addRow(names, "O", true, 1, 2);
    addRow(names, "O", false, 9, 10);
    addRow(names, "I", true, 1, 2);
    addRow(names, "CB", false, 1, 2); // below O1 and O2 on Neuroscan caps
    addRow(names, "A", false, 1, 2); // ear lobes
    addRow(names, "M", false, 1, 2); // mastoids
    names.add("Nz");
    Map<String, String> spellings = new LinkedHashMap<>();
    names.forEach(name -> spellings.put(name.toUpperCase(Locale.ROOT), name));
    spellings.putAll(Map.of("T3", "T7", "T4", "T8", "T5", "P7", "T6", "P8"));
    return spellings;
  }

  private static void addRow(List<String> names, String region, boolean midline, int from, int to) {
    if (midline) {
      names.add(region + "z");
    }
    for (int number = from; number <= to; number++) {
      names.add(region + number);
    }
  }
}
