"""The heated pins of examples/pins.yaml in FEniCSx, on a curved mesh from pins.geo.

The flow is solved on the fluid alone, with Taylor-Hood elements and Newton's method, which reuses each factorisation
while it converges. One linear solve on the whole mesh then gives the temperature. The drag and the heat flow come from
the weak residuals.

python pins.py MESH DEGREE TOLERANCE   (cylinder.py says how to install FEniCSx)
Run it once before timing: the first run compiles the forms.
"""
import sys

import basix.ufl
import gmsh
import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

NU, K, RATIO, AREA = 1 / 40, 1 / 80, 10, np.pi * 0.15**2
FIRST, SECOND, THIRD, FLUID = 1, 2, 3, 4
INLET, OUTLET = 1, 2
degree, tolerance = int(sys.argv[2]), float(sys.argv[3])


def read(file):
    """The mesh and its regions. dolfinx.io.gmsh stops at cubic cells, whose circles would limit the accuracy."""
    gmsh.initialize(["", "-v", "0"])
    gmsh.open(file)
    (kind,) = gmsh.model.mesh.getElementTypes(2)
    _, _, order, count, theirs, _ = gmsh.model.mesh.getElementProperties(kind)
    shape = basix.ufl.element("P", "triangle", order, basix.LagrangeVariant.equispaced, shape=(2,))
    ours = shape.basix_element.points
    permutation = np.linalg.norm(ours[:, None] - theirs.reshape(-1, 2), axis=2).argmin(axis=1)
    tags, places, _ = gmsh.model.mesh.getNodes()
    regions = [gmsh.model.mesh.getElementsByType(kind, k)[1].reshape(-1, count) for k in (FIRST, SECOND, THIRD, FLUID)]
    nodes = np.concatenate(regions)[:, permutation].astype(np.int64) - 1
    result = mesh.create_mesh(MPI.COMM_SELF, nodes, ufl.Mesh(shape), places.reshape(-1, 3)[tags.argsort(), :2])
    marks = np.repeat(np.int32([FIRST, SECOND, THIRD, FLUID]), [len(each) for each in regions])
    return result, mesh.meshtags(result, 2, np.arange(len(marks), dtype=np.int32), marks[result.topology.original_cell_index])


whole, cells = read(sys.argv[1])
fluid, to_whole = mesh.create_submesh(whole, 2, cells.find(FLUID))[:2]
element = lambda order, **more: basix.ufl.element("P", whole.basix_cell(), order, **more)
compiled = lambda form, **more: fem.form(form, jit_options={"cffi_extra_compile_args": ["-O3", "-march=native"]}, **more)
at_inlet, at_outlet = (lambda x: x[0] < 1e-9), (lambda x: x[0] > 6 - 1e-9)


def factorised(form, condition):
    matrix = petsc.assemble_matrix(form, bcs=[condition])
    matrix.assemble()
    solver = PETSc.KSP().create(whole.comm)
    solver.setOperators(matrix)
    solver.setType("preonly")
    solver.getPC().setType("lu")
    solver.getPC().setFactorSolverType("mumps")
    solver.getPC().setFactorSetUpSolverType()
    solver.getPC().getFactorMatrix().setMumpsIcntl(7, 0)  # The ordering by approximate minimum degree.
    return solver


# The flow.
space = fem.functionspace(fluid, basix.ufl.mixed_element([element(degree, shape=(2,)), element(degree - 1)]))
state = fem.Function(space)
state.sub(0).interpolate(lambda x: np.stack([at_inlet(x) * 6 * x[1] * (1 - x[1]), 0 * x[0]]))
fluid.topology.create_connectivity(1, 2)
outlet = mesh.locate_entities_boundary(fluid, 1, at_outlet)
second = mesh.locate_entities_boundary(fluid, 1, lambda x: np.hypot(x[0] - 2.25, x[1] - 0.4) < 0.16)
rows = fem.locate_dofs_topological(space.sub(0), 1, np.setdiff1d(mesh.exterior_facet_indices(fluid.topology), outlet))
fixed = fem.dirichletbc(state, rows)
u, p = ufl.split(state)
v, q = ufl.TestFunctions(space)
dx = ufl.dx(metadata={"quadrature_degree": 2 * degree - 1})
flow = (NU * ufl.inner(ufl.grad(u), ufl.grad(v)) + ufl.dot(ufl.grad(u) * u, v) - p * ufl.div(v) - q * ufl.div(u)) * dx
residual, jacobian = compiled(flow), compiled(ufl.derivative(flow, state))
step, last = state.x.petsc_vec.duplicate(), 0
for count in range(40):
    rest = petsc.assemble_vector(residual)
    reaction = -rest.array
    rest.array[rows] = 0
    size = rest.norm()
    if size < tolerance:
        break
    if size > 0.9 * last or count == 1:
        solver = factorised(jacobian, fixed)
    last = size
    solver.solve(rest, step)
    state.x.petsc_vec.axpy(-1, step)
else:
    sys.exit("Newton did not converge")
drag = reaction[fem.locate_dofs_topological(space.sub(0).sub(0), 1, second)].sum()

# The temperature.
space = fem.functionspace(whole, element(degree))
T, s, temperature = ufl.TrialFunction(space), ufl.TestFunction(space), fem.Function(space)
dx = ufl.Measure("dx", whole, subdomain_data=cells, metadata={"quadrature_degree": 2 * degree - 1})
ends = [mesh.locate_entities_boundary(whole, 1, test) for test in (at_inlet, at_outlet)]
ds = ufl.Measure("ds", whole, subdomain_data=[(tag, fem.compute_integration_domains(fem.IntegralType.exterior_facet, whole.topology, end)) for tag, end in zip((INLET, OUTLET), ends)])
pins = dx((FIRST, SECOND, THIRD))
in_fluid = lambda T: (K * ufl.dot(ufl.grad(T), ufl.grad(s)) + ufl.dot(u, ufl.grad(T)) * s) * dx(FLUID)
mixed = lambda form: compiled(form, entity_maps=[to_whole])
cold = fem.dirichletbc(0.0, fem.locate_dofs_topological(space, 1, ends[0]), space)
solver = factorised(mixed(in_fluid(T) + RATIO * K * ufl.dot(ufl.grad(T), ufl.grad(s)) * pins), cold)
solver.solve(petsc.assemble_vector(compiled(s * pins)), temperature.x.petsc_vec)

total = lambda form: fem.assemble_scalar(mixed(form))
whole.topology.create_connectivity(2, 2)
on_second = fem.locate_dofs_topological(space, 2, cells.find(SECOND))
quantities = {
    "middle": total(temperature * dx(SECOND)) / AREA,
    "last": total(temperature * dx(THIRD)) / AREA,
    "drag": drag,
    "heat": fem.assemble_vector(mixed(in_fluid(temperature))).array[on_second].sum(),
    "inlet": total(p * ds(INLET)),  # Its width is 1, and so is the flow rate.
    "bulk": total(temperature * u[0] * ds(OUTLET)),
}
print("unknowns", state.x.array.size + temperature.x.array.size, *(f"{name} {value:.10f}" for name, value in quantities.items()))
