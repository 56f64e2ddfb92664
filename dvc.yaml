stages:
  fetch:
    foreach: [dimacs, evil, gset, johnson, schedules, suitesparse]
    do:
      cmd: python -m annealab.cli.fetch ${item}
      # The checksums fix every byte, so the code that fetches is no dependency.
      deps:
        - src/annealab/instances/catalog/graphs.tsv
      outs:
        - data/${item}:
            cache: false
            persist: true

  study:
    foreach:
      - cdhr_calls
      - cdhr_chains
      - cdhr_chimera
      - cdhr_scaling
      - cdhr_solvers
      - hd_persistency
      - hd_splitting
      - kpp_large
      - kpp_partitioning
      - kpp_penalty
      - ours
      - ours_kamis
      - qbtz_embedding
      - qbtz_exactness
      - qbtz_gap
      - qbtz_tts
      - xp_grids
      - xp_limit
      - xp_meshes
      - xp_pieces
      - xp_time
    do:
      cmd: >-
        python run.py experiment=${item} profile=${profile} hardware=${hardware}
        hydra/launcher=${launcher}
      # When one of these changes, the study looks at each job and reruns those that it affects.
      deps:
        - conf/experiment/${item}.yaml
        - conf/config.yaml
        - conf/study.yaml
        - conf/hydra
        - conf/decomposition
        - conf/formulation
        - conf/instance
        - conf/postprocess
        - conf/problem
        - conf/reduction
        - conf/solver
        - conf/task
        - conf/tracking
        - data/dimacs
        - data/evil
        - data/johnson
        - data/schedules
        - data/suitesparse
        - src/annealab/__init__.py
        - src/annealab/analysis
        - src/annealab/cli
        - src/annealab/context.py
        - src/annealab/decompositions
        - src/annealab/devices
        - src/annealab/errors.py
        - src/annealab/files.py
        - src/annealab/formulations
        - src/annealab/graph.py
        - src/annealab/instances
        - src/annealab/jit.py
        - src/annealab/keyword_sampler.py
        - src/annealab/postprocess
        - src/annealab/problems
        - src/annealab/progress.py
        - src/annealab/protocol.py
        - src/annealab/reductions
        - src/annealab/result.py
        - src/annealab/rows.py
        - src/annealab/samplers
        - src/annealab/samples.py
        - src/annealab/simd.py
        - src/annealab/solve.py
        - src/annealab/solvers
        - src/annealab/structure
        - src/annealab/tasks
        - src/annealab/threads.py
        - src/annealab/tracking
        - src/annealab/workers
        - src/annealab/studies/plan.py
        - src/annealab/studies/results.py
        - src/hydra_plugins
      outs:
        - results/${item}.jsonl:
            cache: false

  report_kpp:
    cmd: python -m annealab.studies kpp
    deps:
      - results/kpp_large.jsonl
      - results/kpp_partitioning.jsonl
      - results/kpp_penalty.jsonl
      - src/annealab/studies
    outs:
      - reports/kpp.md: {cache: false}
      - reports/kpp: {cache: false}
    metrics:
      - reports/kpp.json: {cache: false}

  report_xp:
    cmd: python -m annealab.studies xp
    deps:
      - results/xp_grids.jsonl
      - results/xp_limit.jsonl
      - results/xp_meshes.jsonl
      - results/xp_pieces.jsonl
      - results/xp_time.jsonl
      - src/annealab/studies
    outs:
      - reports/xp.md: {cache: false}
      - reports/xp: {cache: false}
    metrics:
      - reports/xp.json: {cache: false}

  report_cdhr:
    cmd: python -m annealab.studies cdhr
    deps:
      - results/cdhr_calls.jsonl
      - results/cdhr_chains.jsonl
      - results/cdhr_chimera.jsonl
      - results/cdhr_scaling.jsonl
      - results/cdhr_solvers.jsonl
      - src/annealab/studies
    outs:
      - reports/cdhr.md: {cache: false}
      - reports/cdhr: {cache: false}
    metrics:
      - reports/cdhr.json: {cache: false}

  report_qbtz:
    cmd: python -m annealab.studies qbtz
    deps:
      - results/qbtz_embedding.jsonl
      - results/qbtz_exactness.jsonl
      - results/qbtz_gap.jsonl
      - results/qbtz_tts.jsonl
      - src/annealab/studies
    outs:
      - reports/qbtz.md: {cache: false}
      - reports/qbtz: {cache: false}
    metrics:
      - reports/qbtz.json: {cache: false}

  report_hd:
    cmd: python -m annealab.studies hd
    deps:
      - results/hd_persistency.jsonl
      - results/hd_splitting.jsonl
      - src/annealab/studies
    outs:
      - reports/hd.md: {cache: false}
      - reports/hd: {cache: false}
    metrics:
      - reports/hd.json: {cache: false}

  overview:
    cmd: python -m annealab.studies overview
    deps:
      - results/ours.jsonl
      - results/ours_kamis.jsonl
      - results/kpp_partitioning.jsonl
      - results/kpp_penalty.jsonl
      - results/kpp_large.jsonl
      - results/xp_meshes.jsonl
      - reports/kpp
      - reports/xp
      - reports/cdhr
      - reports/qbtz
      - reports/hd
      - src/annealab/studies
    outs:
      - reports/overview.md: {cache: false}
      - reports/overview: {cache: false}
    metrics:
      - reports/overview.json: {cache: false}
