package org.stochrt.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Question;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TraceFile;

/** Reads gzipped files and workbooks, and keeps what it takes to read a trace again. */
class PackedFileTest extends FormatTestBase {
  /** The style of a cell is an index here: general, 0%, mm:ss, a date, and four labels. */
  private static final String STYLES =
      """
      <styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0\\ &quot;µs&quot;"/>
      <numFmt numFmtId="165" formatCode="0.00[$ms-407]"/><numFmt numFmtId="166" formatCode="0&quot; ms/frame&quot;"/>
      <numFmt numFmtId="167" formatCode="0&quot; Mcycles&quot;"/></numFmts>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="45"/><xf numFmtId="14"/>
      <xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/></cellXfs></styleSheet>
      """;

  private final List<String> warnings = new ArrayList<>();

  private static byte[] gzip(String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  /** Cells are divided by bars. A number may be followed by {@code @style} or {@code =formula}. */
  private static String sheet(String rows, String after) {
    var xml = new StringBuilder("<worksheet><sheetData>");
    int number = 0;
    for (String row : rows.lines().toList()) {
      xml.append("<row r='").append(++number).append("'>");
      for (String cell : row.split("\\|", -1)) {
        String[] parts = cell.split("[@=]", -1);
        xml.append(
            !parts[0].matches("[\\d.eE-]*")
                ? "<c t='inlineStr'><is><t>" + cell + "</t></is></c>"
                : "<c s='%s'>%s<v>%s</v></c>"
                    .formatted(
                        cell.contains("@") ? parts[1] : "0",
                        cell.contains("=") ? "<f>" + parts[1] + "</f>" : "",
                        parts[0]));
      }
      xml.append("</row>");
    }
    return xml + "</sheetData>" + after + "</worksheet>";
  }

  private static String sheet(String rows) {
    return sheet(rows, "");
  }

  private Path workbook(String... sheets) throws IOException {
    Map<String, String> parts = new LinkedHashMap<>();
    var names = new StringBuilder();
    var links = new StringBuilder();
    for (int i = 1; i <= sheets.length; i++) {
      names.append("<sheet name='S%d' r:id='r%d'/>".formatted(i, i));
      links.append("<Relationship Id='r%d' Target='s%d.xml'/>".formatted(i, i));
      parts.put("xl/s" + i + ".xml", sheets[i - 1]);
    }
    parts.put("xl/styles.xml", STYLES);
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
            + ("<sheets>" + names + "</sheets></workbook>"));
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/styles.xml' ContentType='application/"
            + "vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>");
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return file("book.xlsx", bytes.toByteArray());
  }

  private DistributionSpec.Samples trace(Path file) {
    return TraceFiles.read(TraceFile.of(file), ReadOptions.DEFAULT, warnings::add);
  }

  @Test
  void gzippedFilesAreReadWholeOrRefused() throws IOException {
    Path joined = file("t.csv.gz", Bytes.concat(gzip("t\n1\n"), gzip("3\n")));
    assertThat(values(trace(joined).trace())).containsExactly(1.0, 3.0);
    TaskSetSpec set =
        TaskSetFiles.read(
            file("a.yaml.gz", gzip("tasks: [{period: 9, execution: {samples: t.csv.gz}}]")));
    assertThat(set.name()).isEqualTo("a");
    assertThat(work(set, 0)).containsExactly(1, 2, 3);
    byte[] whole = gzip("1\n2\n3\n");
    Path cut = file("cut.gz", Arrays.copyOf(whole, whole.length - 6));
    assertThatThrownBy(() -> trace(cut)).hasMessageContaining("cut off");
  }

  @Test
  void aTablesCellsMeanWhatTheyShow() throws IOException {
    String rows =
        """
        name|period (ms)|wcet (ms)|deadline (ms)|max-miss
        a|1.157407407407407e-5@2|500@4|7|0.001@1
        b|20|0.30000000000000004=0.1+0.2||0.5
        """;
    TaskSetSpec set =
        TaskSetFiles.read(
            workbook(
                sheet("Notes|none"),
                sheet(rows, "<mergeCells><mergeCell ref='D2:D3'/></mergeCells>")));
    assertThat(analysed(set))
        .isEqualTo(
            analysed(
                read(
"""
name,period (ms),wcet,deadline,max-miss (%)
a,1000,0.5,7,0.1
b,20,0.3,7,50
""")));
    assertThat(set.tasks().get(0).limit(Question.LONG_RUN)).hasValue(0.001);
    assertThat(set.assumptions()).anyMatch(clause -> clause.contains("only 'S2' is read"));
  }

  @Test
  void whatIsNoTimeIsRefusedWithItsRow() throws IOException {
    for (String cell : List.of("0.05@1", "45000@3", "=B1*2", "0=A4*2", "5@7", "3=AVERAGE(B1:B2)")) {
      Path book = workbook(sheet("period|wcet\n10|2\n\n20|" + cell));
      assertThatThrownBy(() -> TaskSetFiles.read(book))
          .as(cell)
          .hasMessageContaining("book.xlsx:4");
    }
    Path zip = file("x.zip", "PK\3\4 and no more");
    assertThatThrownBy(() -> trace(zip)).hasMessageContaining("no .xlsx workbook");
  }

  @Test
  void aUnitInACellsFormatCountsOrIsRefused() throws IOException {
    for (int style : new int[] {5, 6}) {
      assertThat(trace(workbook(sheet("t\n2@" + style + "\n3@" + style))).unit()).contains(Unit.MS);
    }
    Path unknown = workbook(sheet("t\n2@7\n3@7"));
    assertThatThrownBy(() -> trace(unknown)).hasMessageContaining("3 mcycles");
  }

  @Test
  void aFormulasZeroCountsOnlyIfFormulasWereCalculated() throws IOException {
    assertThat(values(trace(workbook(sheet("t\n0=B2\n3=B3"))).trace())).containsExactly(0.0, 3.0);
    Path never = workbook(sheet("t\n0=B2\n0=B3"));
    assertThatThrownBy(() -> trace(never)).hasMessageContaining("never calculated");
  }

  @Test
  void anEmptyTextAndAnIsoDateAreOnlyText() throws IOException {
    String rows =
        sheet("period|wcet|deadline|comment\n10|2|7|8")
            .replace("<c s='0'><v>7</v></c>", "<c t='str'><f>\"\"</f><v></v></c>")
            .replace("<c s='0'><v>8</v></c>", "<c t=\"d\"><v>2026-01-02T03:04:05</v></c>");
    assertThat(analysed(TaskSetFiles.read(workbook(rows))))
        .isEqualTo(analysed(read("period,wcet\n10,2")));
  }

  @Test
  void aTracesSheetIsChosenAndKept() throws IOException {
    Path book =
        workbook(
            sheet("t\n9\n7"),
            sheet("run|Time (us)\n1|1.234\n2|2.5\n3|1\nmean|1.578=AVERAGE(B2:B4)"));
    assertThatThrownBy(() -> trace(book)).hasMessageContainingAll("--sheet", "'S1', 'S2'");
    DistributionSpec.Samples samples =
        TraceFiles.read(
            TraceFile.of(book),
            ReadOptions.DEFAULT.withSheet("s2").withDecimalMark(','),
            warnings::add);
    assertThat(values(samples.trace())).containsExactly(1.234, 2.5, 1.0);
    assertThat(samples.unit()).contains(Unit.US);
    TaskSetSpec set =
        read("unit: us\ntasks: [{period: 9, execution: {samples: book.xlsx, sheet: S2}}]");
    assertThat(analysed(read(write("yaml", set)))).isEqualTo(analysed(set));
  }

  @Test
  void convertingKeepsTheEncodingAndTheDecimalMark() {
    Charset cyrillic = Charset.forName("windows-1251");
    file("t.csv", "время;n\n1.250;7\n2.500;7\n".getBytes(cyrillic));
    ReadOptions options = ReadOptions.DEFAULT.withEncoding(cyrillic).withDecimalMark(',');
    for (String text :
        List.of(
            "tasks: [{period: 9000, execution: {samples: t.csv, column: время}}]",
            "period (us);trace;column\n9000;t.csv;время\n")) {
      TaskSetSpec set = TaskSetFiles.read(file("set", text.getBytes(cyrillic)), options);
      assertThat(work(read(write("yaml", set)), 0)).containsExactly(1250, 1875, 2500);
    }
  }
}
