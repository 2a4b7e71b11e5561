package org.stochrt.formats.amalthea;

/** What the reader understands of Amalthea's schema or knows to be harmless, in all versions. */
final class Schema {
  /**
   * Tasks, runnables, stimuli and allocations are closed, and checked for the tasks that use them.
   */
  static final String KNOWN =
      """
      *: | name namespace xmi:* xsi:* href tags description displayName customProperties size;
      Amalthea: swModel hwModel osModel stimuliModel constraintsModel mappingModel
          | commonElements eventModel componentsModel configModel measurementModel
          propertyConstraintsModel;

      swModel: | tasks isrs runnables labels channels processPrototypes sections activations events
          typeDefinitions customEntities processChains modes modeLabels;
      tasks isrs: stimuli priority osekTaskGroup preemption multipleTaskActivationLimit
          callGraph activityGraph | category localLabels;
      runnables: callGraph activityGraph runnableItems
          | executionCondition parameters localLabels activation activations callback service
          asilLevel section;
      callGraph activityGraph: items graphEntries;
      items graphEntries calls runnableItems runnableItem: items calls runnableItem counter;
      counter: prescaler offset;
      Group: ordered interruptible;
      Switch ModeSwitch RunnableModeSwitch: entries defaultEntry | valueProvider;
      ProbabilitySwitch ProbabiltitySwitch RunnableProbabilitySwitch: entries;
      entries defaultEntry: items probability occurrences lowerBound upperBound
          | condition value values;
      WhileLoop: | condition;
      RunnableCall TaskRunnableCall: runnable | arguments context;
      SynchronousServerCall: serverRunnable | port waitingBehaviour;
      InterProcessTrigger InterProcessActivation: stimulus | context;
      LabelAccess ChannelSend SenderReceiverRead SenderReceiverWrite: transmissionPolicy
          | data label access statistic dataStability implementation dependsOn buffered elements
          port;
      transmissionPolicy: | chunkSize transmitRatio;
      WaitEvent SemaphoreAccess ChannelReceive GetResultServerCall EnforcedMigration
          AsynchronousServerCall SetEvent ClearEvent ModeLabelAccess LocalModeLabelAssignment
          CustomEventTrigger: | *;
      Ticks RunnableInstructions ExecutionNeed: default extended needs;
      extended needs: key value;
      default value InstructionsConstant InstructionsDeviation deviation distribution jitter
          nextOccurrence stimulusDeviation: key value unit deviation distribution entries
          lowerBound upperBound average mean sd alpha beta pRemainPromille samplingType;
      lowerBound upperBound average mean sd recurrence offset minDistance limitValue defaultValue
          frequency: value unit;

      hwModel: definitions structures domains coreTypes system
          | featureCategories accessPaths ecuTypes mcTypes memoryTypes networkTypes systemTypes;
      ProcessingUnitDefinition: puType features | classifiers;
      MemoryDefinition CacheDefinition ConnectionHandlerDefinition Memory Cache ConnectionHandler
          PowerDomain: | *;
      structures: structures modules | structureType ports connections;
      ProcessingUnit: definition frequencyDomain | powerDomain ports accessElements caches;
      FrequencyDomain: defaultValue | clockGating;
      coreTypes: instructionsPerCycle | bitWidth classifiers;
      system ecus microcontrollers cores: ecus microcontrollers cores coreType prescaler quartzes
          | systemType ecuType microcontrollerType lockstepGroup components memories networks ports;
      prescaler: clockRatio quartz;
      quartzes: frequency | type;

      osModel: operatingSystems schedulingParameterDefinitions osDataConsistency
          | schedulerDefinitions semaphores osOverheads;
      schedulingParameterDefinitions: defaultValue | type many mandatory schedulerDefinitions;
      operatingSystems: overhead osDataConsistency
          | taskSchedulers interruptControllers osName vendor version;
      osDataConsistency: mode | dataStability nonAtomicDataCoherency;
      taskSchedulers interruptControllers: definition schedulingAlgorithm schedulingUnit
          | computationItems parentAssociation scheduleUnitPriority;
      UserSpecificSchedulingAlgorithm: | *;
      schedulingUnit: | delay instructions priority interruptController;

      stimuliModel: | stimuli clocks;
      stimuli: recurrence offset jitter minDistance stimulusDeviation nextOccurrence counter clock
          | executionCondition enablingModeValueList disablingModeValueList setModeValueList;

      constraintsModel: requirements
          | timingConstraints dataAgeConstraints eventChains affinityConstraints
          runnableSequencingConstraints dataCoherencyGroups dataStabilityGroups
          physicalSectionConstraints;
      requirements: process limit | severity runnable component processChain;
      limit: limitType metric limitValue | hardwareContext;

      mappingModel: schedulerAllocation coreAllocation runnableAllocation
          | taskAllocation isrAllocation processAllocation mapping memoryMapping
          physicalSectionMapping addressMappingType;
      schedulerAllocation coreAllocation: scheduler responsibility core | executingPU executingCore;
      runnableAllocation: scheduler entity;
      taskAllocation isrAllocation processAllocation: task isr process scheduler controller
          affinity coreAffinity priority schedulingParameters;
      schedulingParameters: priority key value;
      """;

  private Schema() {}
}
