# yaml-language-server: $schema=../docs/study.schema.json
#
# Three gradient projection methods meet our simplex method and HiGHS.
name: first study

methods: [rosen, modified, accelerated, simplex, highs]

problems:
  # In two variables the dashboard draws each method's path across the polygon.
  - generate: ellipsoid
    variables: 2
    constraints: 60
    start: far

  # Fitting a curve to many points, where steps along the gradient zigzag.
  - generate: chebyshev
    variables: 6
    constraints: [250, 500, 1000]
    seeds: 5

  # Dense and round, where the three differ little.
  - generate: tangent
    variables: [10, 20, 40]
    constraints: 200
    seeds: 5

limits: { seconds: 10 }
