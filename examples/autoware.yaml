# The graph of the Autoware reference system, under one single-threaded executor.
# Assumed: a node's work is 1.1 million trial divisions, for the primes up to 4,096. At 4 to 6 cycles
# each on a Raspberry Pi 4 at 1.5 GHz, that is 2.9 to 4.4 ms. A sensor or an output takes 0.1 ms,
# the middleware takes no time, and all timers start together.
unit: ms
policy: ros2
on-miss: continue
tasks:
  - {name: FrontLidarDriver, period: 100, keep-last: 1, execution: 0.1}
  - {name: RearLidarDriver, period: 100, keep-last: 1, execution: 0.1}
  - {name: PointCloudMap, period: 120, keep-last: 1, execution: 0.1}
  - {name: Visualizer, period: 60, keep-last: 1, execution: 0.1}
  - {name: Lanelet2Map, period: 100, keep-last: 1, execution: 0.1}
  - {name: EuclideanClusterSettings, period: 25, keep-last: 1, execution: 0.1}
  - {name: PointsTransformerFront, after: FrontLidarDriver, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: PointsTransformerRear, after: RearLidarDriver, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: VoxelGridDownsampler, after: PointCloudFusion, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: PointCloudMapLoader, after: PointCloudMap, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: RayGroundFilter, after: PointCloudFusion, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: ObjectCollisionEstimator, after: EuclideanClusterDetector, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: MPCController, after: BehaviorPlanner, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: ParkingPlanner, after: Lanelet2MapLoader, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: LanePlanner, after: Lanelet2MapLoader, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: PointCloudFusion, after: [PointsTransformerFront, PointsTransformerRear], keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: NDTLocalizer, after: [VoxelGridDownsampler, PointCloudMapLoader], keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: VehicleInterface, after: [MPCController, BehaviorPlanner], keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: Lanelet2GlobalPlanner, after: [Visualizer, NDTLocalizer], keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: Lanelet2MapLoader, after: [Lanelet2Map, Lanelet2GlobalPlanner], keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: BehaviorPlanner, period: 100, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: EuclideanClusterDetector, after: RayGroundFilter, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: EuclideanIntersection, after: EuclideanClusterSettings, keep-last: 1, execution: {uniform: [2.9, 4.4]}}
  - {name: VehicleDBWSystem, after: VehicleInterface, keep-last: 1, execution: 0.1}
  - {name: IntersectionOutput, after: EuclideanIntersection, keep-last: 1, execution: 0.1}
chains:
  - name: lidar
    path: [FrontLidarDriver, PointsTransformerFront, PointCloudFusion, RayGroundFilter,
           EuclideanClusterDetector, ObjectCollisionEstimator]
    deadline: 100
