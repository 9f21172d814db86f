# From a STEP file to a converged stress, through Gmsh. A steel tie rod, 20 mm across, has a
# spherical pore of 2 mm at its centre and carries 31416 N, or 100 MPa. rod.step is the eighth of
# it between three planes of symmetry, so its end carries a quarter of that force.
#
# Southwell and Gough's solution for a pore in an unbounded solid has, at the equator,
#   axial stress  100 (27 - 15 nu) / (14 - 10 nu) = 204.55
#   hoop stress   100 (15 nu - 3) / (14 - 10 nu)  =  13.64
# and so a von Mises stress of 198.08 MPa.
#
#   make           mesh, load, and converge the peak stress; TOL=0.5% asks for more
#   make step      write rod.step again from rod.geo

TOL = 1%

.PHONY: all step clean
.DELETE_ON_ERROR:

all: loaded.spm
	adapt --tol $(TOL) -o rod.spm loaded.spm
	mesh-info -k peak.vm rod.spm

# Twelve quadratic elements around a circle are enough: adapt does the rest.
rod.msh: rod.step
	gmsh -3 -v 2 -order 2 -clcurv 12 -o $@ $<

# A STEP file has no groups, so faces are chosen by their plane or by a point on them.
loaded.spm: rod.msh Makefile
	msh2mesh $< | mesh-apply -o $@ --material 210000,0.3 \
	    --on x=0 --fix x --on y=0 --fix y --on z=0 --fix z \
	    --on 3,3,30 --force 0,0,7854

step:
	gmsh -0 -v 2 -o rod.step rod.geo

clean:
	rm -f rod.msh loaded.spm rod.spm
