# The meshes are committed, so that the tests need no Gmsh. `make -B` writes them again.

GMSH = gmsh -3 -v 2 -o $@ $<
QUADRATIC = -order 2 -string 'Mesh.SecondOrderIncomplete = 1;'

all: bar-22.msh bar-22-binary.msh bar-41.msh bar-41-binary.msh bar-linear.msh bar-parts.msh tube.msh

bar-22.msh: OPTIONS = -format msh22 $(QUADRATIC)
bar-22-binary.msh: OPTIONS = -format msh22 -bin -order 2
bar-41.msh: OPTIONS = -format msh41 $(QUADRATIC)
bar-41-binary.msh: OPTIONS = -format msh41 -bin -save_parametric $(QUADRATIC)
bar-linear.msh: OPTIONS = -format msh41
bar-parts.msh: OPTIONS = -format msh41 -part 2 -part_ghosts

bar-%.msh: bar.geo
	$(GMSH) $(OPTIONS)

tube.msh: tube.geo
	$(GMSH) -format msh22
