#!/usr/bin/env bats
# solve-mpi against the direct solver of solve, on 1, 2 and 4 ranks of this machine.

load ../common
load ../blocks
load ../results

# Open MPI: as any user, on more ranks than cores, through shared memory and the loopback alone.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_odls_base_sigkill_timeout=0
export OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_pml=ob1
export OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none
LAUNCH=(timeout 120 mpirun -q --oversubscribe --bind-to none)

# on RANKS ARGUMENT...
on() {
    "${LAUNCH[@]}" -n "$1" solve-mpi "${@:2}" </dev/null
}

# matches RANKS TOLERANCE [OPTION...]: solve `model` on each number of ranks, to `got`. The messages
# go to said.N. Nodes show only the low orders; the energy has all of them.
matches() {
    local ranks
    assemble model | solve --solver direct >wanted
    mesh-dump displacements wanted >wanted.tsv
    for ranks in $1; do
        on "$ranks" -v "${@:3}" -o got model 2>"said.$ranks"
        mesh-dump displacements got >got.tsv
        assert_near "$(gap wanted.tsv got.tsv)" 0 "$2"
        assert_near "$(mesh-info -k energy got)" "$(mesh-info -k energy wanted)" 0.0001%
    done
}

# iterations FILE: the most of any support set.
iterations() {
    sed -n 's/.*converged in \([0-9]*\) iterations.*/\1/p' "$1" | highest
}

# fails_once PATTERN RANKS ARGUMENT...: with one line, and leaves the old output and no other.
fails_once() {
    mkdir -p out && echo old >out/got
    refuses "^solve-mpi: $1" on "$2" -o out/got "${@:3}" &&
        [[ $(wc -l <refused.err) -eq 1 && $(ls out) == got && $(<out/got) == old ]]
}

# held_by MODULUS: a stiff bar that hangs on a brick of this modulus.
held_by() {
    {
        block 100 1,1,1 0,0,0 1,1,1 'x-:hold=123 x+:region=11' property=2
        block 200 4,1,1 1,0,0 5,1,1 'x-:region=12 x+:press=-1'
        printf '%s\n' BGSET,5,11,12 PSOLID,2,2 "MAT1,2,$1,,.25"
    } | deck_of SPC=1 LOAD=2 BGSET=5 | bdf2mesh >model
}

@test "more ranks take the same iterations, and each holds less of the matrix" {
    bdf2mesh "$ROOT/examples/bracket/bracket.bdf" >model
    matches '1 2 4' 1e-7
    for ranks in 1 2 4; do
        grep -q 'coarse problem of order 1' "said.$ranks"
        holds 'a <= b + 1 && a < 50' "$(iterations "said.$ranks")" "$(iterations said.1)"
        awk '$2 == "rank" { print $6 }' "said.$ranks" >"memory.$ranks"
        [[ $(wc -l <"memory.$ranks") -eq $ranks ]]
        holds 'a < 1.3 * b / c' "$(highest <"memory.$ranks")" "$(<memory.1)" "$ranks"
    done
}

@test "ties, turning supports, enforced motion and subcases with two support sets match solve" {
    workshop | bdf2mesh -q | assemble -q --order 3 >model # its system is ignored
    matches '1 2 4' 1e-6
    [[ $(grep -c 'coarse problem of order 2' said.4) -eq 2 ]]
    matches 2 1e-9 --solver direct
    grep -q 'direct solver' said.2
}

@test "glued rings on turning supports match solve" {
    local sides='y-:hold=2 y+:hold=2 z-:hold=3 z+:hold=3'
    {
        block 100 1,3,1 10,0,0 14,45,4 "$sides x-:press=100 x+:region=11" polar=9
        block 200 1,4,1 14,0,0 20,45,4 "$sides x-:region=12" polar=9
        printf '%s\n' BGSET,5,11,12,.5 "$POLAR"
    } | deck_of SPC=1 LOAD=2 BGSET=5 | bdf2mesh | mesh-fit-geometry -q | assemble -p 3 >model
    matches '1 2 4' 1e-6
}

@test "a later pass with mixed orders and influence loads gives the error bar of solve" {
    make-deck cavity --shape tet --cells 2,2,4 | bdf2mesh | mesh-fit-geometry -q | assemble |
        solve | estimate --tol 0.1% | refine --strategy p >model
    holds 'a < b' "$(mesh-info -k order.min model)" "$(mesh-info -k order.max model)"
    matches '1 2 4' 1e-5
    for key in peak.vm=0.001% peak.error=2%; do
        assert_near "$(estimate got | mesh-info -k "${key%=*}")" \
            "$(estimate wanted | mesh-info -k "${key%=*}")" "${key#*=}"
    done
}

@test "a breakout is driven by its cut" {
    make-deck cavity | bdf2mesh | assemble | solve | estimate | breakout -q --elements 20 |
        assemble --order 3 >model
    matches 4 1e-6
}

@test "--order is that of assemble, and ranks may outnumber the elements" {
    two_pulls | bdf2mesh >model
    for order in 1 4; do
        on 4 --order "$order" -o got model
        [[ $(mesh-info -k order.min got) -eq $order ]]
        assert_near "$(mesh-probe --subcase 10 --at .3,.4,.5 sxx got)" 10 0.0001%
        assert_near "$(mesh-probe --subcase 20 --at .3,.4,.5 szz got)" 30 0.0001%
    done
}

@test "iteration starts from the previous pass" {
    make-deck cylinder | bdf2mesh | assemble | solve >model
    PETSC_OPTIONS=-log_view on 2 -o got model >warm
    make-deck cylinder | bdf2mesh >model
    PETSC_OPTIONS=-log_view on 2 -o got model >cold
    holds 'a < 0.7 * b' "$(awk '$1 == "MatMult" { print $2 }' warm)" \
        "$(awk '$1 == "MatMult" { print $2 }' cold)"
}

@test "a model that is free to move is refused in the words of solve" {
    block 100 4,1,1 0,0,0 4,1,1 'x-:hold=1 x+:press=1' | deck_of SPC=1 LOAD=2 | bdf2mesh >model
    fails_once '.*free to' 4 model
    assemble model >assembled
    run -2 solve assembled
    [[ solve-mpi:${output#solve:} == "$(<refused.err)" ]]
}

@test "a part that is barely held is a warning, and one held by next to nothing an error" {
    held_by 3.-8
    on 2 --order 2 -o got model 2>said
    [[ $(grep -c 'warning: the matrix is nearly singular' said) -eq 1 ]]
    held_by 1.-20
    for solver in iterative direct; do
        fails_once 'subcase 1: the stiffness is singular to working precision near element 20' 2 \
            --order 2 --solver "$solver" model
    done
}

@test "iteration that does not converge is an error, unless the direct solver may take over" {
    make-deck bending --shape tet --cells 4,3,3 --distort .2 --poisson 0.4999 |
        sed s/0.49990000/0.49999999/ | bdf2mesh -q >model
    fails_once 'no convergence in 5000 iterations' 1 --solver iterative model
    matches 2 1e-5
    grep -q 'iteration is too slow' said.2
}

@test "a factor that does not fit in memory is an error" {
    bdf2mesh "$ROOT/examples/bracket/bracket.bdf" >model
    PETSC_OPTIONS='-mat_mumps_icntl_23 1' \
        fails_once 'the factor of [0-9]+ unknowns does not fit in memory' 2 --solver direct model
}

@test "a failure on the last rank alone stops them all" {
    { for x in 0 1 2 3; do cube $((x + 1)) "$x" 0 0; done && echo SPC1,1,123,1000,1010,1001; } |
        sed 's/^GRID,1411,.*/GRID,1411,,3.05,.05,.05/' | deck_of SPC=1 | bdf2mesh -q >model
    fails_once 'element 4 is inverted' 4 model
}

@test "ranks that find different models under one path say so" {
    mkdir here there
    two_pulls | bdf2mesh >here/model
    two_pulls | sed s/-30./-31./ | bdf2mesh >there/model
    refuses 'ranks 0 and 1 read different models' "${LAUNCH[@]}" \
        -n 1 --wdir "$PWD/here" solve-mpi -o got model : -n 1 --wdir "$PWD/there" solve-mpi
}

@test "help, misuse and missing files are reported once" {
    [[ $(on 2 --help | grep -c '^usage: solve-mpi ') -eq 1 ]]
    fails_once "unknown option '--frobnicate'" 2 --frobnicate model
    fails_once 'cannot open model' 2 model
    fails_once 'name a model' 2
}

@test "adapt --launcher converges on Lame's stress with solve-mpi in every pass" {
    make-deck cylinder >deck
    adapt -q --tol 0.5% --launcher "${LAUNCH[*]} -n 2" deck >model
    assert_near "$(mesh-info -k peak.vm model)" "$(known peak.vm)" 0.5%
    mesh-dump commands model >lines
    holds 'a >= 2 && a == b' "$(grep -c '^solve-mpi ' lines)" "$(grep -c '^estimate' lines)"
}

@test "adapt passes on the failure of solve-mpi, and refuses a launcher that does not work" {
    block 100 2,1,1 0,0,0 2,1,1 'x-:hold=1 x+:press=1' | deck_of SPC=1 LOAD=2 >deck
    refuses '^solve-mpi: .*free to' adapt --launcher "${LAUNCH[*]} -n 2" deck
    refuses "'false' cannot start solve-mpi" adapt --launcher false deck
}
