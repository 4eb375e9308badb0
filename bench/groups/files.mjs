import { formatCount, speedRow } from "../harness/report.mjs";

const MAKEFILE = "all: $(patsubst in/%.txt,out/%.up,$(wildcard in/*.txt)) ; @:\nout/%.up: in/%.txt ; cp $< $@";

export default function* files(bench) {
  const count = bench.scaled(100_000);
  const made = `mkdir -p in out; seq -f in/%.0f.txt ${count} | tee sources | xargs touch; seq -f out/%.0f.up ${count} | xargs touch`;
  bench.run(`${made}; echo '${MAKEFILE}' >Makefile`);
  const [ours, theirs] = bench.race(["fnsh each --writes 'out/$1:t:r.up' 'cp -v $1 $2' <sources", "make -r"]);
  yield speedRow({
    work: `\`--writes\`, ${formatCount(count)} files up to date`,
    peer: "make",
    atLeast: 1,
    ours,
    theirs,
  });

  const few = bench.scaled(5000);
  bench.run(`head -n ${few} sources >few`);
  // Each run has an empty folder, and removing the last one's is no part of either's work.
  const copying = (command) => `to=$(mktemp -d copies.XXXXXX); export to; ${command} <few; ls $to`;
  const [marked, plain] = bench.race([
    copying("fnsh each --writes '$to/$1:t' 'cp $1 $2'"),
    copying("fnsh each 'cp $1 $to/$1:t'"),
  ]);
  yield speedRow({
    work: `\`--writes\`, ${formatCount(few)} runs of \`cp\``,
    peer: "the same without it",
    atLeast: 0.8,
    ours: marked,
    theirs: plain,
  });

  // An old target makes it read the whole list, and look at every input, before its one item runs.
  const many = bench.scaled(1_000_000);
  bench.run(`seq -f in/%.0f.txt ${many} >many`);
  const firstOnly = "--force --fail-fast --writes 'out/$1:t:r.up' 'echo $2; false'";
  const peak = bench.peakMemory(`! fnsh each ${firstOnly} <many`, "echo out/1.up");
  yield {
    work: `peak memory, \`--writes\`, a list of ${formatCount(many)} seen whole`,
    target: "under 300 MB",
    result: `${peak.toFixed(0)} MB`,
    met: peak < 300,
    detail: `${((peak * 1e6) / many).toFixed(0)} bytes for each item`,
  };
}
