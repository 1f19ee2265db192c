# The methods of examples/paper.yaml, with scaling and presolve, on 51 Netlib problems of at most 10,000 nonzeros.
# It is read from standard input in the folder BATCHSOLVER_TEST_DATA, so its paths start there.
name: paper-netlib
methods:
  - modified
  - "accelerated:release=exact"
  - rosen
  - "accelerated:release=exact,guard=off"
  - "accelerated:release=exact,guard=off,anchor=printed"
  - "accelerated:release=all,guard=off,anchor=printed"
  - "modified:release=all"
  - simplex
  - "simplex:pricing=dantzig"
  - dual-simplex
  - accelerated
problems:
  - files: [
      netlib/adlittle.mps.gz, netlib/afiro.mps.gz, netlib/agg.mps.gz, netlib/agg2.mps.gz, netlib/bandm.mps.gz,
      netlib/beaconfd.mps.gz, netlib/blend.mps.gz, netlib/boeing2.mps.gz, netlib/brandy.mps.gz, netlib/degen2.mps.gz,
      netlib/e226.mps.gz, netlib/etamacro.mps.gz, netlib/fffff800.mps.gz, netlib/finnis.mps.gz, netlib/fit1p.mps.gz,
      netlib/forplan.mps.gz, netlib/gfrd-pnc.mps.gz, netlib/grow22.mps.gz, netlib/grow7.mps.gz, netlib/israel.mps.gz,
      netlib/kb2.mps.gz, netlib/lotfi.mps.gz, netlib/maros.mps.gz, netlib/modszk1.mps.gz, netlib/perold.mps.gz,
      netlib/pilot4.mps.gz, netlib/recipe.mps.gz, netlib/sc105.mps.gz, netlib/sc205.mps.gz, netlib/sc50b.mps.gz,
      netlib/scagr7.mps.gz, netlib/scfxm1.mps.gz, netlib/scfxm3.mps.gz, netlib/scorpion.mps.gz, netlib/scrs8.mps.gz,
      netlib/scsd1.mps.gz, netlib/scsd8.mps.gz, netlib/sctap1.mps.gz, netlib/sctap3.mps.gz, netlib/seba.mps.gz,
      netlib/share2b.mps.gz, netlib/shell.mps.gz, netlib/ship04l.mps.gz, netlib/ship04s.mps.gz, netlib/ship12s.mps.gz,
      netlib/sierra.mps.gz, netlib/standata.mps.gz, netlib/standgub.mps.gz, netlib/stocfor1.mps.gz, netlib/stocfor2.mps.gz,
      netlib/vtpbase.mps.gz]
known: expected.tsv
limits: { seconds: 60, iterations: 10000 }
trace: summary
