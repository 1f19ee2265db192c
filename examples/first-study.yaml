# yaml-language-server: $schema=../docs/study.schema.json
#
# Does the plane step pay? Three gradient projection methods meet our simplex method and HiGHS.
name: first study

methods: [rosen, modified, accelerated, simplex, highs]

problems:
  # Two variables: open one of its runs in the dashboard to see each method's path across the polygon.
  - generate: ellipsoid
    variables: 2
    constraints: 60
    start: far

  # Fitting a curve to many points, where steps along the gradient zigzag.
  - generate: chebyshev
    variables: 6
    constraints: [250, 500, 1000]
    seeds: 5

  # Dense and round, where the plane step has little to gain.
  - generate: tangent
    variables: [10, 20, 40]
    constraints: 200
    seeds: 5

limits: { seconds: 10 }
