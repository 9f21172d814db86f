# The peak stress of a hanger bracket, from the ordinary mesh in bracket.bdf. The wall plate is
# clamped, and the tip is pulled outward and down. The hot spot is in the upper fillet.
#
#   make           converge the peak stress; TOL=0.5% asks for more
#   make deck      mesh bracket.geo again, which needs Gmsh

TOL = 1%

.PHONY: all deck clean

all:
	adapt --tol $(TOL) -o bracket.spm bracket.bdf
	mesh-info -k peak.vm bracket.spm

deck:
	gmsh -3 -v 2 -format msh2 -o bracket.msh bracket.geo
	awk -v title='Hanger bracket, half model' -v traction=8,0,-5 -f to-deck.awk \
	    bracket.msh >bracket.bdf
	rm bracket.msh

clean:
	rm -f bracket.spm
