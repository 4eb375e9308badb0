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
}
