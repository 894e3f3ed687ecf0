package org.affectstream.core.recording.reading;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.signal.Site;

/** What channel labels say about their electrodes, in all the ways that files spell them. */
public final class SiteLabels {
  private static final Pattern PREFIX = Pattern.compile("^(EEG|RAW)[ ._:-]*+(?=.)");
  private static final Pattern DERIVATION =
      Pattern.compile("([A-Z0-9]++)\\.*+ *+[-:/_ ] *+(?:EEG ?)?([A-Z0-9+]++)");
  private static final Pattern REFERENCE =
      Pattern.compile(
          "REF\\d?|LE|RE|AVG?|AVE|AR|CAR|CMS|LM|[AM][12]|A1\\+?A2|M1\\+?M2|A12|EEG|RAW");
  private static final Pattern CONNECTOR = Pattern.compile("[A-I]\\d{1,2}");

  /** Labels of the 10-5 system, and numbered electrodes. */
  private static final Pattern ELECTRODE =
      Pattern.compile(
          "(N|FP|AF|F|FC|FT|C|T|CP|TP|P|PO|O|I|AFP|AFF|FFC|FFT|FCC|FTT|CCP|TTP|CPP|TPP|PPO|POO|OI)(Z|\\d{1,2}H?)|(E|CH|CHAN|CHANNEL|EXG CHANNEL)[ _]?\\d+|[A-I]\\d{1,2}");

  private static final Pattern NOT_EEG =
      Pattern.compile(
          "EOG|ECG|EKG|EMG|^[HV]EO|ANNOTATIONS|^EXG ?\\d|^ERGO?(?![A-Z])|^REF_|^(CQ|EQ|PM|POW|MOT)[._]|_CQ$"
              + "|(?<![A-Z])(RESP|TEMP|PLET|ACCEL|GYRO|TRIG|MARKER|EVENT|STIM|BATTERY|COUNTER|INTERPOLATED|TIME|PHOTIC|PULSE ?RATE)"
              + "|(?<![A-Z])(GSR|EDA|PPG|POL|DIG|STATUS|STI|AUX|ACC[XYZ]?|MAG[XYZ]?|SPO2|SAO2|RAW_?CQ|VALIDATION|LABEL|CLASS|TARGET|CONDITION|EPOCH|TRIAL|SUBJECT|PARTICIPANT|SESSION|SIMULATED|INDEX|UNNAMED)(?![A-Z])");

  private SiteLabels() {}

  /**
   * The site of each label. They are judged together: C3 among BioSemi's A1 to H32 is a connector,
   * and F3-CPz is F3 if every pair ends in CPz, but otherwise a bipolar derivation with no site.
   */
  public static List<Optional<Site>> sitesOf(List<String> labels) {
    List<String> names = labels.stream().map(SiteLabels::bare).toList();
    boolean connectors = names.containsAll(List.of("A1", "A2", "A3"));
    List<String> seconds =
        names.stream()
            .map(DERIVATION::matcher)
            .filter(pair -> pair.matches() && isScalp(pair.group(1)) && isScalp(pair.group(2)))
            .map(pair -> pair.group(2))
            .toList();
    boolean commonReference = seconds.size() > 1 && Set.copyOf(seconds).size() == 1;
    return names.stream()
        .map(
            name ->
                connectors && CONNECTOR.matcher(name).matches()
                    ? Optional.<Site>empty()
                    : siteOf(name, commonReference))
        .toList();
  }

  /** Whether the label names something other than EEG, such as an eye channel or a trigger. */
  public static boolean isOtherSignal(String label) {
    String name = bare(label);
    return NOT_EEG.matcher(name).find() || isBetweenReferences(name);
  }

  /** Whether the label is like an electrode's, though it may name no site that is known here. */
  public static boolean isElectrode(String label) {
    String name = bare(label);
    Matcher pair = DERIVATION.matcher(name);
    return ELECTRODE.matcher(name).matches()
        || (pair.matches()
            && isScalp(pair.group(1))
            && (isScalp(pair.group(2)) || REFERENCE.matcher(pair.group(2)).matches()))
        || label.strip().toUpperCase(Locale.ROOT).startsWith("EEG");
  }

  private static Optional<Site> siteOf(String name, boolean commonReference) {
    Matcher pair = DERIVATION.matcher(name);
    if (!pair.matches()) {
      return Site.find(name);
    }
    boolean referenced =
        REFERENCE.matcher(pair.group(2)).matches() || (commonReference && isScalp(pair.group(2)));
    return referenced && !isBetweenReferences(name) ? Site.find(pair.group(1)) : Optional.empty();
  }

  private static boolean isBetweenReferences(String name) {
    return name.matches("[AM][12]-[AM][12]");
  }

  private static boolean isScalp(String name) {
    return Site.find(name).isPresent() && !REFERENCE.matcher(name).matches();
  }

  /** In capitals, without a prefix or padding. */
  private static String bare(String label) {
    String name = PREFIX.matcher(label.strip().toUpperCase(Locale.ROOT)).replaceFirst("");
    int end = name.length();
    while (end > 0 && (name.charAt(end - 1) == '.' || name.charAt(end - 1) == ' ')) {
      end--;
    }
    return name.substring(0, end);
  }
}
