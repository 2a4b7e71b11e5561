package org.stochrt.it;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.platform.commons.support.ReflectionSupport;
import org.stochrt.api.Analyzer;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Extension;
import org.stochrt.api.Scheduler;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Extensions;
import org.stochrt.testkit.AnalyzerContract;
import org.stochrt.testkit.DistributionContract;
import org.stochrt.testkit.FormatContract;
import org.stochrt.testkit.SchedulerContract;

/** Every installed extension passes the contract that a plug-in's author inherits. */
class BuiltInContractsTest {
  private static final Extensions INSTALLED = Extensions.installed();
  private static final Map<String, String> WHOLE = Map.of("mean", "3", "sd", "1.5");
  private static final Map<String, String> CUT =
      Map.of("mean", "3", "sd", "1", "min", "1", "max", "6");

  private static final Map<String, List<Map<String, String>>> PARAMETERS =
      Map.of(
          "uniform",
          List.of(Map.of("min", "2", "max", "5"), Map.of("min", "2", "max", "5", "step", "1")),
          "exponential",
          List.of(Map.of("mean", "3"), Map.of("mean", "3", "min", "1", "max", "4")),
          "beta",
          List.of(CUT));

  private static final Map<String, String> FILES =
      Map.of(
          "yaml",
          "unit: ms\ntasks:\n  - {name: a, period: 4, execution: {1: 0.5, 2: 0.5}}\n",
          "linux",
          IntStream.range(10, 50)
              .mapToObj(
                  job ->
                      """
                      x-1 [000] 5.@0000: sched_wakeup: a:7 [20] CPU:000
                      x-1 [000] 5.@0000: sched_switch: swapper:0 [120] R ==> a:7 [20]
                      a-7 [000] 5.@1000: sched_switch: a:7 [20] S ==> swapper:0 [120]
                      """
                          .replace("@", String.valueOf(job)))
              .collect(Collectors.joining()),
          "ros2",
          IntStream.range(10, 50)
              .mapToObj(
                  job ->
                      "[5.@0000000] h ros2:callback_start: { vtid = 1, vpid = 1 }, { callback = 1 }\n[5.@1000000] h ros2:callback_end: { vtid = 1, vpid = 1 }, { callback = 1 }\n"
                          .replace("@", String.valueOf(job)))
              .collect(Collectors.joining()),
          "btf",
          IntStream.range(10, 50)
              .mapToObj(
                  job ->
                      "@0,s,0,T,a,@,activate\n@0,c,0,T,a,@,start\n@1,c,0,T,a,@,terminate\n"
                          .replace("@", String.valueOf(job)))
              .collect(Collectors.joining("", "#timeScale ms\n", "")),
          "table",
          "name,period,wcet\na,10,2\nb,20,5\n",
          "rt-app",
          "{\"tasks\": {\"a\": {\"run\": 1000, \"timer\": {\"ref\": \"unique\", \"period\":"
              + " 9000}}}}\n",
          "simso",
          """
          <simulation cycles_per_ms="1000" duration="100000">
            <sched class="simso.schedulers.RM"/>
            <processors><processor id="1" name="cpu"/></processors>
            <tasks><task id="1" name="a" task_type="Periodic" WCET="1" period="4" deadline="4"/></tasks>
          </simulation>
          """,
          "amalthea",
          """
          <am:Amalthea xmlns:am="http://app4mc.eclipse.org/amalthea/1.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
            <swModel><tasks name="a" stimuli="s?type=PeriodicStimulus"><activityGraph>
              <items xsi:type="am:Ticks"><default xsi:type="am:DiscreteValueConstant" value="900"/></items>
            </activityGraph></tasks></swModel>
            <hwModel>
              <structures name="ecu"><modules xsi:type="am:ProcessingUnit" name="c" frequencyDomain="f?type=FrequencyDomain"/></structures>
              <domains xsi:type="am:FrequencyDomain" name="f"><defaultValue value="1" unit="MHz"/></domains>
            </hwModel>
            <stimuliModel><stimuli xsi:type="am:PeriodicStimulus" name="s"><recurrence value="5" unit="ms"/></stimuli></stimuliModel>
          </am:Amalthea>
          """);

  private static Stream<DynamicTest> checks(Extension extension, Object contract) {
    return Arrays.stream(contract.getClass().getMethods())
        .filter(method -> method.isAnnotationPresent(Test.class))
        .sorted(Comparator.comparing(Method::getName))
        .map(
            method ->
                dynamicTest(
                    extension.name() + " " + method.getName(),
                    () -> ReflectionSupport.invokeMethod(method, contract)));
  }

  @TestFactory
  Stream<DynamicTest> policies() {
    return INSTALLED.schedulers().stream()
        .flatMap(
            policy ->
                checks(
                    policy,
                    new SchedulerContract() {
                      @Override
                      protected Scheduler extension() {
                        return policy;
                      }

                      @Override
                      protected List<TaskSetSpec> ownTaskSets() {
                        return List.of(
                            TaskSetSpec.of(
                                TaskSpec.periodic("a", "10", Map.of(2, 0.5, 6, 0.5))
                                    .parameter("promotion", "3")
                                    .parameter("budget", "2")
                                    .build(),
                                TaskSpec.periodic("b", "15", Map.of(5, 1.0))
                                    .parameter("threshold", "1")
                                    .build()));
                      }
                    }));
  }

  @TestFactory
  Stream<DynamicTest> distributions() {
    return INSTALLED.distributions().stream()
        .flatMap(
            family ->
                checks(
                    family,
                    new DistributionContract() {
                      @Override
                      protected DistributionType extension() {
                        return family;
                      }

                      @Override
                      protected List<Map<String, String>> examples() {
                        return PARAMETERS.getOrDefault(family.name(), List.of(WHOLE, CUT));
                      }
                    }));
  }

  @TestFactory
  Stream<DynamicTest> analyzers() {
    return INSTALLED.analyzers().stream()
        .flatMap(
            analyzer ->
                checks(
                    analyzer,
                    new AnalyzerContract() {
                      @Override
                      protected Analyzer extension() {
                        return analyzer;
                      }

                      @Override
                      protected Map<String, String> options() {
                        return analyzer.name().equals("evt")
                            ? Map.of("jobs", "5000", "force", "true")
                            : Map.of();
                      }
                    }));
  }

  @TestFactory
  Stream<DynamicTest> formats() {
    return INSTALLED.formats().stream()
        .flatMap(
            format ->
                checks(
                    format,
                    new FormatContract() {
                      @Override
                      protected Format extension() {
                        return format;
                      }

                      @Override
                      protected String example() {
                        return FILES.get(format.name());
                      }
                    }));
  }
}
