"""The cylinder in a channel in FEniCSx, on a curved mesh from cylinder.geo, with Taylor-Hood elements.

A 3D mesh gives the steady case 3D-1Z, by Newton's method with each factorisation reused while it converges.
A plane mesh gives the transient case 2D-3, by third-order backward differences with extrapolated convection,
so that one factorisation serves every step. Forces come from the weak residual.

python cylinder.py MESH DEGREE [STEPS]   (conda-forge's fenics-dolfinx 0.11 and python-gmsh, with libblas=*=*openblas: BLIS is four times slower)
Run it once before timing: the first run compiles the forms.
"""
import sys

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem
from dolfinx.fem import petsc
from dolfinx.io import gmsh
from mpi4py import MPI
from petsc4py import PETSc

H, NU = 0.41, 1e-3
degree, dim = int(sys.argv[2]), 2 if len(sys.argv) > 3 else 3
data = gmsh.read_from_msh(sys.argv[1], MPI.COMM_WORLD, gdim=dim)
domain, body, sides = data.mesh, data.facet_tags.find(4), np.union1d(data.facet_tags.find(1), data.facet_tags.find(3))
element = lambda order, **more: basix.ufl.element("P", domain.basix_cell(), order, **more)
space = fem.functionspace(domain, basix.ufl.mixed_element([element(degree, shape=(dim,)), element(degree - 1)]))
compiled = lambda form: fem.form(form, jit_options={"cffi_extra_compile_args": ["-O3", "-march=native"]})
given = fem.Function(space)
profile = lambda x: (x[0] < 1e-9) * np.prod([4 * x[k] * (H - x[k]) / H**2 for k in range(1, dim)], axis=0)
given.sub(0).interpolate(lambda x: np.stack([(0.45 if dim == 3 else 1.5) * profile(x)] + [0 * x[0]] * (dim - 1)))
rows = fem.locate_dofs_topological(space.sub(0), dim - 1, np.union1d(body, sides).astype(np.int32))
fixed, values = fem.dirichletbc(given, rows), given.x.array[rows]
drag_rows, lift_rows = (fem.locate_dofs_topological(space.sub(0).sub(k), dim - 1, body) for k in (0, 1))

state = fem.Function(space)
u, p = ufl.split(state)
v, q = ufl.TestFunctions(space)
dx = ufl.dx(metadata={"quadrature_degree": 2 * degree + 1})
stokes = (NU * ufl.inner(ufl.grad(u), ufl.grad(v)) - p * ufl.div(v) - q * ufl.div(u)) * dx
convection = ufl.dot(ufl.grad(u) * u, v) * dx


def matrix(form, conditions):
    result = petsc.assemble_matrix(compiled(ufl.derivative(form, state)), bcs=conditions)
    result.assemble()
    return result


def factorised(form):
    solver = PETSc.KSP().create(domain.comm)
    solver.setOperators(matrix(form, [fixed]))
    solver.setType("preonly")
    solver.getPC().setType("lu")
    solver.getPC().setFactorSolverType("mumps" if dim == 3 else "petsc")
    if dim == 2:
        solver.getPC().setFactorOrdering("nd")
        solver.getPC().setFactorShift(PETSc.Mat.FactorShiftType.NONZERO, 1e-12)
    return solver


def steady():
    residual, step, last, solver = compiled(stokes + convection), state.x.petsc_vec.duplicate(), np.inf, None
    state.x.array[rows] = values
    for count in range(40):
        rest = petsc.assemble_vector(residual)
        forces = -rest.array[drag_rows].sum(), -rest.array[lift_rows].sum()
        rest.array[rows] = 0
        size = rest.norm()
        first = size if count == 0 else first
        if size < 1e-5 * first:
            return "drag %.6f lift %.6f" % tuple(2 * force / (0.2**2 * 0.1 * H) for force in forces)
        if count == 0:
            solver = factorised(stokes)
        elif count == 1 or size > 0.5 * last:
            solver.destroy()
            solver = factorised(stokes + convection)
        last = size
        solver.solve(rest, step)
        state.x.petsc_vec.axpy(-1, step)
    sys.exit("Newton did not converge")


def transient(steps):
    dt, inertia = 8 / steps, ufl.dot(u, v) * dx
    implicit = fem.Constant(domain, PETSc.ScalarType(11 / 6 / dt)) * inertia + stokes - 1e-12 * p * q * dx
    solver, whole, mass, explicit = factorised(implicit), matrix(implicit, []), matrix(inertia, []), compiled(convection)
    past, carried = [np.zeros_like(state.x.array)] * 3, [np.zeros_like(state.x.array)] * 3
    work, rhs, product = (state.x.petsc_vec.duplicate() for _ in range(3))
    work.set(0)
    work.array[rows] = values
    whole.mult(work, product)
    lifting, most = product.array.copy(), np.zeros(2)
    for k in range(1, steps + 1):
        work.array[:] = (3 * past[0] - 1.5 * past[1] + past[2] / 3) / dt
        mass.mult(work, product)
        source, pulse = product.array - 3 * carried[0] + 3 * carried[1] - carried[2], np.sin(np.pi * k / steps)
        rhs.array[:] = source - pulse * lifting
        rhs.array[rows] = pulse * values
        solver.solve(rhs, state.x.petsc_vec)
        whole.mult(state.x.petsc_vec, product)
        reaction = source - product.array
        most = np.maximum(most, [20 * reaction[drag_rows].sum(), 20 * reaction[lift_rows].sum()])
        new = np.zeros_like(source)
        fem.assemble_vector(new, explicit)
        past, carried = [state.x.array.copy(), *past[:2]], [new, *carried[:2]]
    return "greatest drag %.6f greatest lift %.6f" % tuple(most)


print("unknowns", state.x.array.size, steady() if dim == 3 else transient(int(sys.argv[3])))
