package io.admatch.formats.internal.files;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.jspecify.annotations.Nullable;

/**
 * The facts about a sheet that the workbook library does not give, read from the sheet's XML.
 *
 * @param merged the ranges of merged cells, sorted by their first row
 * @param uncalculated the addresses, such as B7, of the formulas that have no saved result, not
 *     even an empty text
 */
record SheetMarkup(List<CellRangeAddress> merged, Set<String> uncalculated) {
  private static final String RELATIONS = "xl/_rels/workbook.xml.rels";

  /**
   * Reads one sheet's XML, in which {@code c} is a cell, {@code f} its formula and {@code v} its
   * saved value.
   *
   * @param id the sheet's relationship id in the workbook
   */
  static SheetMarkup read(Path file, String id) throws IOException, XMLStreamException {
    List<String> parts = new ArrayList<>();
    forEachElement(
        file,
        RELATIONS,
        xml -> {
          if (id.equals(xml.getAttributeValue(null, "Id"))) {
            String target = xml.getAttributeValue(null, "Target");
            parts.add(target.startsWith("/") ? target.substring(1) : "xl/" + target);
          }
        });
    SheetMarkup markup = new SheetMarkup(new ArrayList<>(), new HashSet<>());
    @Nullable String[] cell = {null};
    forEachElement(
        file,
        parts.get(0),
        xml -> {
          switch (xml.getLocalName()) {
            case "c" ->
                cell[0] =
                    "str".equals(xml.getAttributeValue(null, "t"))
                        ? null
                        : xml.getAttributeValue(null, "r");
            case "f" -> {
              if (cell[0] != null) {
                markup.uncalculated.add(cell[0]);
              }
            }
            case "v" -> {
              if (markup.uncalculated.contains(cell[0]) && !xml.getElementText().isEmpty()) {
                markup.uncalculated.remove(cell[0]);
              }
            }
            case "mergeCell" ->
                markup.merged.add(CellRangeAddress.valueOf(xml.getAttributeValue(null, "ref")));
            default -> {}
          }
        });
    markup.merged.sort(Comparator.comparingInt(CellRangeAddress::getFirstRow));
    return markup;
  }

  static boolean isStrict(Path file) throws IOException, XMLStreamException {
    List<String> types = new ArrayList<>();
    forEachElement(
        file, "_rels/.rels", xml -> types.add(String.valueOf(xml.getAttributeValue(null, "Type"))));
    return types.stream().anyMatch(type -> type.startsWith("http://purl.oclc.org/ooxml/"));
  }

  private interface Visitor {
    void visit(XMLStreamReader element) throws XMLStreamException;
  }

  private static void forEachElement(Path file, String part, Visitor visitor)
      throws IOException, XMLStreamException {
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try (ZipFile zip = ByteSource.openZip(file)) {
      ZipEntry entry =
          zip.stream()
              .filter(each -> each.getName().equalsIgnoreCase(part))
              .findAny()
              .orElseThrow(() -> new IOException("it lacks the part " + part));
      XMLStreamReader xml = factory.createXMLStreamReader(zip.getInputStream(entry));
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamReader.START_ELEMENT) {
          visitor.visit(xml);
        }
      }
    }
  }
}
