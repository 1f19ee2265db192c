# Tests the paper's claims on every generator family; docs/findings.md has the results.
# The paper neither scales nor presolves, and scaling changes a projection method's path, so both are off.
name: paper
methods:
  - "modified:scale=off,presolve=off"
  # With release=exact, the plane step is all that tells it from modified.
  - "accelerated:release=exact,scale=off,presolve=off"
  - "rosen:scale=off,presolve=off"
  # The plane step with one correction after another undone, until it is as printed.
  - "accelerated:release=exact,guard=off,scale=off,presolve=off"
  - "accelerated:release=exact,guard=off,anchor=printed,scale=off,presolve=off"
  - "accelerated:release=all,guard=off,anchor=printed,scale=off,presolve=off"
  - "modified:release=all,scale=off,presolve=off"
  - "simplex:scale=off,presolve=off"
  - "simplex:pricing=dantzig,scale=off,presolve=off"
  - "dual-simplex:scale=off,presolve=off"
problems:
  - { generate: chebyshev, variables: [6, 15], constraints: 2000, seeds: 20 }
  - { generate: ellipsoid, variables: 3, constraints: 2000, seeds: 20 }
  - { generate: ellipsoid, variables: [2, 3, 10], constraints: 2000, start: far, seeds: 20 }
  - { generate: tangent, variables: 10, constraints: 100, seeds: 20 }
  - { generate: tangent, variables: 30, constraints: 300, seeds: 20 }
  - { generate: packing, variables: 60, constraints: 60, seeds: 20 }
  - { generate: planted, variables: 100, constraints: 50, degeneracy: [0, 0.5], seeds: 20 }
  - { generate: transport, variables: 100, seeds: 20 }
  - { generate: klee-minty, variables: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13] }
# The limit that binds is on iterations, so that the counts do not depend on the machine's speed.
limits: { seconds: 60, iterations: 10000 }
trace: summary
