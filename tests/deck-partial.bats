#!/usr/bin/env bats
# What bdf2mesh --partial records of the cards that it leaves out.

load common
load deck

# leaves ATTACHED INSIDE CONTROL CARD...: the attached grids, and the kinds that may act elsewhere.
leaves() {
    deck "${@:3}" GRID,20,,5.,0.,0. GRID,21,,5.,1.,0.
    bdf2mesh -q --partial deck.bdf >model
    local attached inside
    attached=$(mesh-dump attached model | column node | xargs)
    inside=$(mesh-dump omitted model | awk -F '\t' '$3 == 1 { print $1 }' | xargs)
    echo "${*:3}: attached '$attached', inside '$inside'"
    [[ $attached == "$1" && $inside == "$2" ]]
}

@test "shells, beams, springs and rigid bars attach their grids, and no others" {
    leaves '2 3' '' '' CQUAD4,5,6,2,20,21,3,7
    [[ $(mesh-info -k nodes model) -eq 10 ]]
    leaves '2 3 6' '' '' CTRIA6,5,7,2,20,3,,21,6
    leaves 7 '' '' CBAR,5,6,7,20,1 # 1 only orients it
    leaves '4 8' '' '' CELAS2,5,1.,4,1,8,2
    leaves '1 6' '' '' CONROD,5,1,20,2 RBAR,7,6,21,123456
}

@test "masses attach their grids under gravity alone" {
    leaves 3 '' LOAD=1 GRAV,1,,1.,0.,0.,1. CMASS2,5,1.,3,1
    leaves 2 '' '' CMASS2,5,1.,3,1 CROD,6,1,2,20
}

@test "loads on what is left out do not act inside" {
    leaves '2 3' '' LOAD=1 CQUAD4,5,6,2,20,21,3 PLOAD4,1,5,1. PLOAD2,1,1.,5 FORCE,1,20,,1.,1.
    leaves 7 '' LOAD=1 MOMENT,1,7,,1.,1.
}

@test "an unsupported tie attaches all its grids, and a beam the hub that it ends on" {
    leaves '5 6 7 20' '' '' RBE3,9,,20,123,-1.,123,5,6 ,7
    leaves 20 '' '' RBE2,9,20,123,5,6 CBAR,5,6,20,21,1
}

@test "contact, and glue to shells, attach the faces of their regions" {
    leaves '5 6 7 8' '' BCSET=1 BCTSET,1,2,3 BSURFS,2,,,,1,5,6,7 BSURF,3,50
    leaves '2 3 6 7' '' BGSET=1 BGSET,1,2,3 BSURFS,2,,,,1,2,3,7 BSURF,3,50
    leaves '1 2 3 4 5 6 7 8' '' BCONTACT=1 BCTABLE,1 BCBODY,2,,,3 BSURF,3,1,THRU,9
}

@test "what cannot be placed may act anywhere" {
    leaves '' 'unknown card CFOO' '' CFOO,1,2,3
    leaves '' ACCEL1 LOAD=1 ACCEL1,1,0,1.,1. ,1,2
    leaves '' 'PARAM INREL' '' PARAM,INREL,-2
    leaves '' 'SOL 106' 'SOL 106;CEND'
    leaves '' BCTSET '' BCTSET,1,2,3
    leaves 2 CTRIA3 '' CTRIA3,5,6,2,20,99
    leaves 2 CROD '' CROD,5,6,20,21 CROD,6,6,2,3.
}
