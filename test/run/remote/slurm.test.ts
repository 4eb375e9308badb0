import { beforeAll, describe } from "vitest";
import { needs, scripts, temporaryFolder } from "../../support/index.js";
import { canStartSlurm, startSlurm } from "../../support/slurm.js";
import { behavesRemotely } from "./rows.js";

const MEET_FOUR = "'echo >>met; until [ $(wc -l <met) = 4 ]; do sleep 0.05; done; echo $1'";

needs("slurmctld", "slurmd", "srun", "unshare", "nsenter", "ip").describe("--slurm", () => {
  describe.skipIf(!process.env.CI && !canStartSlurm())("in a network namespace (needs root)", () => {
    const folder = temporaryFolder();
    beforeAll(async () => (await startSlurm(folder)).stop);
    const before = `PATH=${folder}/bin:$PATH; far=(--slurm)`;

    behavesRemotely(before);

    scripts(
      [
        [
          "inside an allocation, the workers are steps that run side by side",
          `salloc --quiet --ntasks=3 fnsh each -j3 --slurm --timeout 20s \\
             'echo $SLURM_JOB_ID >>jobs; until [ $(wc -l <jobs) = 3 ]; do sleep 0.05; done; echo $SLURM_STEP_ID' a b c |
             sort | xargs; sort -u jobs | wc -l`,
          "0 1 2\n1",
        ],
        ...[
          "--ntasks=4 --mem=2000",
          "--ntasks=4 --mem-per-cpu=300",
          "--ntasks=4 --partition=both --nodes=2",
          "--ntasks=2 env SLURM_OVERLAP=1",
        ].map(
          (options) =>
            [
              `four workers run side by side under salloc ${options}`,
              `salloc --quiet ${options} fnsh each -j4 --slurm --timeout 20s ${MEET_FOUR} a b c d 2>&1 | xargs`,
              "a b c d",
            ] as const,
        ),
        [
          "and so they do under sbatch",
          `cat >job <<'END'\n#!/bin/sh\nfnsh each -j4 --slurm --timeout 20s ${MEET_FOUR} a b c d\ntouch ended\nEND
           sbatch --quiet --ntasks=4 --mem=2G --output=out job; until_true '[ -e ended ]'; xargs <out`,
          "a b c d",
        ],
        ...["NONE", "HOME"].map(
          (names) =>
            [
              `workers start under sbatch --export=${names}`,
              `printf '#!/bin/sh\\nPATH=%s\\n' "$PATH" >job
               echo "fnsh each -j2 --slurm 'env basename \\$1' x/a x/b; touch ended" >>job
               sbatch --quiet --ntasks=2 --export=${names} --output=out job; until_true '[ -e ended ]'; xargs <out`,
              "a b",
            ] as const,
        ),
        [
          "variables that would change a task's streams are ignored",
          `SLURM_LABELIO=1 SLURM_STDINMODE=none SLURM_STDOUTMODE=o SLURM_STDERRMODE=e SLURM_DEBUG=1 SLURMD_DEBUG=verbose \\
             SLURM_SRUN_MULTI=1 fnsh each --slurm 'echo $1; echo not $1 >&2' a b 2>err; cat err; ls`,
          "a\nb\nnot a\nnot b\nerr",
        ],
        ...[
          ["--ntasks=4", "auto"],
          ["--ntasks=4 env SLURM_OVERLAP=1", "auto"],
          ["--partition=both --ntasks=8", "50%"],
        ].map(
          ([options, jobs]) =>
            [
              `-j ${jobs} is four workers under salloc ${options}`,
              `salloc --quiet ${options} fnsh each -j ${jobs} --slurm --timeout 20s ${MEET_FOUR} a b c d 2>&1 | xargs`,
              "a b c d",
            ] as const,
        ),
        [
          "and -j auto asks for no more than fit",
          "salloc --quiet --ntasks=1 fnsh each -j auto --slurm 'echo $1$FNSH_SLOT' a b 2>&1 | xargs",
          "a1 b1",
        ],
        [
          "a worker gets the CPUs of a task, and workers that do not fit are told of",
          "salloc --quiet -n2 -c2 fnsh each -j3 --slurm '|_| printenv SLURM_CPUS_ON_NODE' a b c 2>err | xargs; cat err",
          "2 2 2\nfnsh: running 2 jobs at a time, not 3: the Slurm allocation has room for no more",
        ],
        [
          "the user's own CPUs and memory win",
          `salloc --quiet -n2 -c2 --mem=2000 env SRUN_CPUS_PER_TASK=1 SLURM_MEM_PER_NODE=1000 \\
             fnsh each -j4 --slurm '|_| printenv SLURM_CPUS_ON_NODE' a b c 2>err | xargs; grep -o 'running . jobs' err`,
          "1 1 1\nrunning 2 jobs",
        ],
        [
          "workers that are still queued hold no item back, and leave the queue",
          `seq 20 | fnsh each -j6 --slurm 'sleep 0.1; echo $1' | cmp - <(seq 20) && echo same
           until_true '[ -z "$(squeue --noheader)" ]'`,
          "same",
        ],
      ],
      { before },
    );
  });
});
