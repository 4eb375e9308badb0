import { beforeAll, describe } from "vitest";
import { needs, scripts, temporaryFolder } from "../../support/index.js";
import { canStartSlurm, startSlurm } from "../../support/slurm.js";
import { behavesRemotely } from "./rows.js";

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
