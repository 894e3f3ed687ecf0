package org.affectstream.core.recording.xdf;

import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.text.Encodings;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * What a stream's header says. A live stream of Lab Streaming Layer describes itself the same way.
 *
 * @param rate nominal, in Hz; 0 for an irregular stream
 * @param numbers how its values are stored; null if they are strings
 * @param signals one for each channel
 */
public record XdfStream(
    int id,
    String name,
    String type,
    double rate,
    @Nullable NumberType numbers,
    List<Signal> signals) {
  private static final Map<String, NumberType> TYPES =
      Map.of(
          "int8",
          NumberType.INT8,
          "int16",
          NumberType.INT16,
          "int32",
          NumberType.INT32,
          "int64",
          NumberType.INT64,
          "float32",
          NumberType.FLOAT32,
          "double64",
          NumberType.FLOAT64);
  private static final int LARGEST_HEADER_BYTES = 4 << 20;

  /** Empty for a stream that cannot be EEG or markers, such as one of video frames. */
  public static Optional<XdfStream> parse(
      int id, ByteBuffer xml, String place, ReadContext context) {
    if (xml.limit() > LARGEST_HEADER_BYTES) {
      throw context.refusal(place, "a stream's header is larger than the limit of 4 MiB");
    }
    Element info = root(Encodings.decode(xml, 0, xml.limit()).trim(), place, context);
    String format = text(info, "channel_format");
    double count = NumberText.parse(text(info, "channel_count"));
    if (!(count >= 1 && count <= ChannelChoice.SIGNALS)
        || !(format.equals("string") || TYPES.containsKey(format))) {
      context.warn(
          "unreadable streams",
          place,
          "the stream "
              + InputFiles.quote(text(info, "name"))
              + " is left out: it must have 1 to "
              + ChannelChoice.SIGNALS
              + " channels of a known format, and claims "
              + InputFiles.quote(text(info, "channel_count"))
              + " of "
              + InputFiles.quote(format));
      return Optional.empty();
    }
    double rate = NumberText.parse(text(info, "nominal_srate"));
    return Optional.of(
        new XdfStream(
            id,
            text(info, "name"),
            text(info, "type"),
            rate > 0 ? rate : 0,
            TYPES.get(format),
            signals(info, (int) count)));
  }

  boolean isEeg() {
    return numbers != null && isEeg(type);
  }

  boolean holdsMarkers() {
    return numbers == null || isEvents(type, rate);
  }

  /** Whether a stream of numbers with this type and nominal rate holds markers. */
  public static boolean isEvents(String type, double rate) {
    return rate == 0 && Row.key(type).matches(".*(marker|event|trigger).*");
  }

  public static boolean isEeg(String type) {
    return Row.key(type).matches("eeg|exg");
  }

  private static List<Signal> signals(Element info, int count) {
    List<Element> described =
        children(info, "desc")
            .flatMap(desc -> children(desc, "channels"))
            .flatMap(channels -> children(channels, "channel"))
            .toList();
    boolean typed = described.stream().anyMatch(channel -> isEeg(text(channel, "type")));
    List<Signal> signals = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      if (c < described.size()) {
        Element channel = described.get(c);
        String label =
            Stream.of(text(channel, "label"), text(channel, "name"))
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("Ch" + (c + 1));
        String type = text(channel, "type");
        signals.add(
            new Signal(
                c, label, text(channel, "unit"), 0, typed && !type.isEmpty() && !isEeg(type)));
      } else {
        signals.add(new Signal(c, "Ch" + (c + 1), ""));
      }
    }
    return signals;
  }

  /** With no DOCTYPE allowed, there are no entities to expand and no files to fetch. */
  private static Element root(String xml, String place, ReadContext context) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setAttribute("jdk.xml.maxElementDepth", "64");
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return builder.parse(new InputSource(new StringReader(xml))).getDocumentElement();
    } catch (SAXException | IOException e) {
      throw context.refusal(
          place, "a stream's header is not plain, well-formed XML: " + e.getMessage());
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException("this Java has no safe XML parser", e);
    }
  }

  private static String text(Element parent, String name) {
    return children(parent, name)
        .findFirst()
        .map(child -> child.getTextContent().strip())
        .orElse("");
  }

  private static Stream<Element> children(Element parent, String name) {
    return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNextSibling)
        .filter(node -> node instanceof Element && node.getNodeName().equals(name))
        .map(Element.class::cast);
  }
}
