import { formatCount, speedRow } from "../harness/report.mjs";

const MAX_MEGABYTES = 1000;

export default function* rename(bench) {
  const count = bench.scaled(20_000);
  // Each command has a folder of its own, in which every run changes the extensions from what they are.
  const peers = {
    fnsh: "fnsh rename '$1:r.'$new *",
    perl: "file-rename 's/\\.[^.]*$/.'$new/ *",
    zmv: `zsh -fc 'autoload zmv; zmv "(*).*" \\$1.'$new`,
  };
  const inFolder = (name) =>
    `cd rename-${name}; old=$(echo f1.*); new=$((\${old#f1.} + 1)); ${peers[name]}; echo f1.$new f${count}.$new | xargs ls | wc -l`;
  for (const name of Object.keys(peers))
    bench.run(`mkdir rename-${name}; seq -f rename-${name}/f%.0f.0 ${count} | xargs touch`);
  const [ours, perl, zmv] = bench.race(Object.keys(peers).map(inFolder));
  bench.run("diff -r rename-fnsh rename-perl && diff -r rename-fnsh rename-zmv && [ ! -e rename-fnsh/f1.0 ]");
  const work = `renaming ${formatCount(count)} files`;
  yield speedRow({ work, peer: "Perl's rename", atLeast: 0.7, ours, theirs: perl });
  yield speedRow({ work, peer: "zmv", atLeast: 20, ours, theirs: zmv });

  const many = bench.scaled(1_000_000);
  bench.run(`mkdir photos; seq -f photos/IMG_%07.0f.JPEG ${many} | tee names | xargs touch`);
  const peak = bench.peakMemory(
    "fnsh rename --dry-run '$1:r.jpg' <names",
    `mawk '{ new = $0; sub(/JPEG$/, "jpg", new); print $0 " -> " new }' names`,
  );
  yield {
    work: `peak memory, a plan for ${formatCount(many)} names`,
    target: `under ${MAX_MEGABYTES} MB`,
    result: `${peak.toFixed(0)} MB`,
    met: peak < MAX_MEGABYTES,
    detail: "",
  };
}
