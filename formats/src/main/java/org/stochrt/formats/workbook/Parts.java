package org.stochrt.formats.workbook;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/** Looks into a workbook's archive for what the library does not tell. */
final class Parts {
  private Parts() {}

  /** Returns whether it has styles, without which the library cannot be asked for formats. */
  static boolean hasStyles(Path file) throws IOException, XMLStreamException {
    List<String> types = new ArrayList<>();
    try (var zip = new ZipFile(file.toFile())) {
      forEach(zip, "[Content_Types].xml", "Override", xml -> types.add(value(xml, "ContentType")));
    }
    return types.stream().anyMatch(type -> type.endsWith(".styles+xml"));
  }

  /** Returns a sheet's merged cells that span several rows. */
  static List<CellRangeAddress> merged(Path file, String sheetId)
      throws IOException, XMLStreamException {
    List<String> targets = new ArrayList<>();
    List<CellRangeAddress> ranges = new ArrayList<>();
    try (var zip = new ZipFile(file.toFile())) {
      forEach(
          zip,
          "xl/_rels/workbook.xml.rels",
          "Relationship",
          xml -> {
            if (value(xml, "Id").equals(sheetId)) {
              targets.add(value(xml, "Target"));
            }
          });
      for (String target : targets) {
        forEach(
            zip,
            target.startsWith("/") ? target.substring(1) : "xl/" + target,
            "mergeCell",
            xml -> ranges.add(CellRangeAddress.valueOf(value(xml, "ref"))));
      }
    }
    return ranges.stream().filter(range -> range.getLastRow() > range.getFirstRow()).toList();
  }

  private static String value(XMLStreamReader xml, String attribute) {
    return String.valueOf(xml.getAttributeValue(null, attribute));
  }

  private static void forEach(
      ZipFile zip, String part, String element, Consumer<XMLStreamReader> action)
      throws IOException, XMLStreamException {
    ZipEntry entry = zip.getEntry(part);
    if (entry == null) {
      return;
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try (InputStream in = zip.getInputStream(entry)) {
      XMLStreamReader xml = factory.createXMLStreamReader(in);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals(element)) {
          action.accept(xml);
        }
      }
    }
  }
}
