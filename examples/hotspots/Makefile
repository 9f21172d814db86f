# The highest hot spots of the hanger bracket, with one target for each, so that `make -j` or a
# cluster's scheduler can spread them. Each leaves a row in spot-N.tsv and a model in spot-N.spm.
#
#   make -j2                            solve the deck, and converge its spots
#   make DECK=big.bdf RESULTS=big.op2   start from another solver's displacements
#   make -j8 RUN='srun -c 4' THREADS=4  send each spot to a scheduler

DECK = ../bracket/bracket.bdf
RESULTS =
SPOTS = 1 2
TOL = 1%
RUN =
THREADS = 1

.PHONY: all clean
.DELETE_ON_ERROR:
SHELL = /bin/bash
.SHELLFLAGS = -o pipefail -c

all: hotspots.tsv
	@cat $<

hotspots.tsv: $(SPOTS:%=spot-%.tsv)
	{ head -n 1 $<; tail -q -n +2 $^ | LC_ALL=C sort -k 8,8gr; } >$@

# Exit 1 means that the spot has not converged, which its row tells.
spot-%.tsv: global.spm
	$(RUN) hotspots -q --spot $* --tol $(TOL) --threads $(THREADS) --models . -o $@ $< || [ $$? = 1 ]

global.spm: $(DECK) $(RESULTS)
ifeq ($(RESULTS),)
	bdf2mesh $< | mesh-fit-geometry | mesh-smooth-loads | assemble --order 2 | solve | estimate -o $@
else
	bdf2mesh --partial $< | mesh-import -o $@ $(RESULTS)
endif

clean:
	rm -f global.spm hotspots.tsv spot-*.tsv spot-*.spm
