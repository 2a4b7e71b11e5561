package org.stochrt.report.html;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.stochrt.report.table.Emphasis;
import org.stochrt.report.table.Table;

class PageTest {
  private static final String MARKUP = "</script><b a='\">";

  private static String html(Block block) {
    return new Page(MARKUP, MARKUP, OptionalLong.of(1), List.of(new Section(MARKUP).add(block)))
        .html(List.of("analyze", MARKUP));
  }

  private static Chart chart(ChartSeries series) {
    return new Chart(MARKUP, Chart.Width.HALF, Axis.linear("x"), Axis.log("y")).add(series);
  }

  @Test
  void noTextBecomesMarkup() {
    for (Block block :
        List.of(
            Block.paragraph(MARKUP),
            Block.banner(MARKUP, Emphasis.BAD),
            Block.clauses(MARKUP, Emphasis.BAD, List.of(MARKUP)),
            new HtmlTable(new Table(List.of("~" + MARKUP)).add(List.of(MARKUP))),
            chart(new ChartSeries(MARKUP, ChartSeries.Shape.LINE, 0).add(1, 1)))) {
      assertThat(html(block)).doesNotContain("<b a=").contains("&lt;/script&gt;&lt;b");
    }
  }

  @Test
  void aBandIsRoundedOutwards() {
    var series =
        new ChartSeries("s", ChartSeries.Shape.STEPS, 0)
            .add(1, 0.1234567, 0.12349, 0.12351)
            .add(2, Double.NaN);

    assertThat(html(chart(series)))
        .containsIgnoringWhitespaces(
            "\"x\":[1],\"y\":[0.12346],\"low\":[0.1234],\"high\":[0.1236]");
  }

  @Test
  void thePlotterKeepsItsLicence() {
    assertThat(html(Block.paragraph("text"))).contains("The MIT License", "var uPlot=");
  }
}
