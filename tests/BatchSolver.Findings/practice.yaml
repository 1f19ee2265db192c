# Whether the plane step helps on dense problems from practice. It is all that tells the two methods apart.
name: practice
methods: [accelerated, "modified:release=selective,elastic=auto,dualize=auto,crash=auto"]
problems:
  - { generate: control, masses: 4, horizon: 15, seeds: 20 }
  - { generate: lowpass, variables: [17, 49], constraints: 1200, seeds: 20 }
  - { generate: regression, features: 15, observations: 2000, seeds: 20 }
  - { generate: cvar, assets: 30, samples: 2000, seeds: 20 }
  - { generate: knapsack, variables: 5000, constraints: 10, seeds: 20 }
limits: { seconds: 60, iterations: 10000 }
trace: summary
