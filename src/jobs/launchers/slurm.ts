import { spawnSync } from "node:child_process";
import type { Launcher } from "../../run/job.js";
import type { WantedPlacement } from "../description.js";
import { jobsOn } from "../per-core.js";

type Variables = NodeJS.ProcessEnv;

// Without --exact, the first step in an allocation takes all of its node, and the other workers wait.
const SRUN = ["srun", "--unbuffered", "--ntasks=1", "--nodes=1", "--exact", "--quiet", "--job-name=fnsh"];
// --unbuffered makes stdout a terminal, on which programs would colour and page; `cat` hides that.
// Under --export=NONE, or a list of names, a task has no PATH but the one that this shell falls back on.
const TASK = ["/bin/sh", "-c", 'export PATH; "$0" | cat'];
/** srun takes these as options that would spoil a worker. Some have no option that undoes them, so they are unset. */
const UNWANTED = [
  // They label a task's streams, or lead them elsewhere.
  /^(?:SLURM_LABELIO|SLURM_STD(?:IN|OUT|ERR)MODE|SRUN_(?:INPUT|OUTPUT|ERROR))$/,
  // They log to its stderr, and srun refuses to be both verbose and quiet.
  /^(?:SLURMD?_DEBUG|SLURM_DEBUG_FLAGS)$/,
  // They take /bin/sh for a list of programs, or for a file to send to the node.
  /^(?:SLURM_SRUN_MULTI|SLURM_BCAST)$/,
];
const MEGABYTES: Record<string, number> = { K: 1 / 1024, M: 1, G: 1024, T: 1024 ** 2 };

/** Outside an allocation each worker is a job of its own. Inside, it is a step that must leave room for the others. */
export function slurmLauncher(variables: Variables, jobs: WantedPlacement["jobs"]): Launcher {
  const unwanted = Object.keys(variables).filter((name) => UNWANTED.some((names) => names.test(name)));
  const srun = unwanted.length > 0 ? ["env", ...unwanted.flatMap((name) => ["-u", name]), ...SRUN] : SRUN;
  const job = variables.SLURM_JOB_ID || variables.SLURM_JOBID;
  if (!job) return { name: "srun", command: [...srun, ...TASK] };
  // Some versions of srun do not inherit this from the allocation.
  const cpus = Number(variables.SRUN_CPUS_PER_TASK || variables.SLURM_CPUS_PER_TASK) || undefined;
  const memory = memoryFor(job, variables);
  const workers = roomIn(variables, cpus ?? 1, memory.stepsPerNode);
  const mayOverlap = isOn(variables.SLURM_OVERLAP) || isOn(variables.SLURM_OVERCOMMIT);
  return {
    name: "srun",
    command: [...srun, ...(cpus ? [`--cpus-per-task=${cpus}`] : []), ...memory.options, ...TASK],
    jobs: workers && typeof jobs !== "number" ? jobsOn(workers, jobs) : undefined,
    room: workers && !mayOverlap ? { workers, reason: "the Slurm allocation has room for no more" } : undefined,
    whyLate: "other steps hold the allocation's CPUs, memory or GPUs (SLURM_OVERLAP=1 shares them)",
  };
}

/** A step takes all of the job's memory unless it names its own. With --mem=0 it may use all, and reserves none. */
function memoryFor(job: string, variables: Variables): { options: string[]; stepsPerNode?: number } {
  const { SLURM_MEM_PER_NODE: perNode, SLURM_MEM_PER_CPU: perCpu, SLURM_MEM_PER_GPU: perGpu } = variables;
  if (!perNode) return { options: perCpu || perGpu ? [] : ["--mem=0"] };
  // salloc and sbatch set this variable too, so it is the user's own only if it differs from the job's.
  const asked = spawnSync("squeue", ["--noheader", `--jobs=${job}`, "--format=%m"], {
    encoding: "latin1",
    timeout: 5000,
  });
  const [ofJob, ofStep] = [megabytes(asked.stdout ?? ""), megabytes(perNode)];
  // squeue rounds large sizes.
  if (!ofJob || !ofStep || Math.abs(ofJob - ofStep) < ofJob / 100)
    return { options: [perCpu ? `--mem-per-cpu=${perCpu}` : "--mem=0"] };
  return { options: [`--mem=${perNode}`], stepsPerNode: perCpu ? undefined : Math.floor(ofJob / ofStep) };
}

/** How many steps fit side by side, or 0 if that is not known. CPUs are listed as in "4(x2),3". */
function roomIn(variables: Variables, cpusPerStep: number, stepsPerNode = Infinity): number {
  let steps = 0;
  for (const [, cpus, nodes = 1] of (variables.SLURM_JOB_CPUS_PER_NODE ?? "").matchAll(/(\d+)(?:\(x(\d+)\))?/g))
    steps += Number(nodes) * Math.min(stepsPerNode, Math.floor(Number(cpus) / cpusPerStep));
  return steps;
}

/** As srun reads the variable of an option that takes no value. */
function isOn(value: string | undefined): boolean {
  return value !== undefined && /^(?:|yes|[-+]?0*[1-9]\d*)$/i.test(value);
}

function megabytes(size: string): number | undefined {
  const match = /^([\d.]+)([KMGT]?)/.exec(size.trim().toUpperCase());
  return match ? Number(match[1]) * MEGABYTES[match[2] || "M"] : undefined;
}
