package org.stochrt.engine.choose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.stochrt.api.Question.LONG_RUN;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Options;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Scripted;
import org.stochrt.engine.Settings;
import org.stochrt.engine.load.Method;

class ProposalTest {
  @Test
  void anAnalyzerThatTakesOnlyTheEasyTaskIsNotMistakenForTheCheaper() {
    List<Task> tasks =
        Scripted.engine()
            .inTicks(
                TaskSetSpec.of(
                    Scripted.task().build(),
                    TaskSpec.periodic("hard", "20", Map.of(1, 1.0)).build()),
                Settings.DEFAULT)
            .get(0)
            .tasks();
    var any = new Method(Scripted.giving("any", Result.exact(LONG_RUN, 0)), Options.NONE);
    var narrow =
        new Proposal(
            any,
            Map.of(
                tasks.get(0),
                Offer.of(Guarantee.EXACT, 100, LONG_RUN),
                tasks.get(1),
                Offer.decline("too hard")));
    var broad =
        new Proposal(
            any,
            Map.of(
                tasks.get(0),
                Offer.of(Guarantee.EXACT, 1, LONG_RUN),
                tasks.get(1),
                Offer.of(Guarantee.BOUND, 200, LONG_RUN)));
    assertThat(Proposal.inOrder(List.of(narrow, broad), false)).containsExactly(broad, narrow);
  }
}
